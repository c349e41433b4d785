# The whole regression of one design, each night, on four machines. Copy this to .github/workflows/, and put your own
# design in place of `--rtl rtl --chip vp5313`: for example `--dut dut.toml`. It expects tvcosim's sources in tools/tvcosim.
name: Regression
on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:
permissions:
  contents: read

jobs:
  shard:
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    env:
      SHARD: ${{ matrix.shard }}
      SHARDS: ${{ strategy.job-total }}
      # New seeds in each run, and the same in all of its shards.
      SEED: ${{ github.run_number }}000
    steps:
      - uses: actions/checkout@v6
        with:
          submodules: true
      - uses: ./tools/tvcosim
        with:
          install-only: true
      - run: tvcosim regress --rtl rtl --chip vp5313 --all-modes --seed "$SEED" --seeds 40 --coverage --shard "$SHARD/$SHARDS" --out "out/shard-$SHARD"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: |
            out/shard-${{ matrix.shard }}/results.json
            out/shard-${{ matrix.shard }}/failures
            out/shard-${{ matrix.shard }}/scenarios

  merge:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
        with:
          submodules: true
      - uses: ./tools/tvcosim
        with:
          install-only: true
      - uses: actions/download-artifact@v7
        with:
          pattern: shard-*
          path: out
      - run: tvcosim regress --merge out/shard-* --out out/merged --junit out/merged/junit.xml
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: regression
          # With the shards, whose files the repeat commands name. Unpack it into out/.
          path: out
