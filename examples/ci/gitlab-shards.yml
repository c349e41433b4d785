# The whole regression of one design on four machines, in scheduled pipelines. Add this to the jobs of gitlab.yml, and put
# your own design in place of `--rtl rtl --chip vp5313`: for example `--dut dut.toml`.
shard:
  extends: .tvcosim
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  parallel: 4
  variables:
    # New seeds in each pipeline, and the same in all of its shards.
    SEED: ${CI_PIPELINE_IID}000
  script:
    - tvcosim regress --rtl rtl --chip vp5313 --all-modes --seed "$SEED" --seeds 40 --coverage --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --out "out/shard-$CI_NODE_INDEX"
  artifacts:
    when: always
    paths:
      - out/shard-*/results.json
      - out/shard-*/failures
      - out/shard-*/scenarios

merge:
  extends: .tvcosim
  needs: [shard]
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
      when: always
  script:
    - tvcosim regress --merge out/shard-* --out out/merged --junit out/merged/junit.xml
  artifacts:
    when: always
    # With the shards, whose files the repeat commands name.
    paths: [out/merged, out/shard-*]
    reports:
      junit: out/merged/junit.xml
