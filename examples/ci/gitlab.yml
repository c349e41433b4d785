# Copy this to .gitlab-ci.yml. It expects tvcosim's sources in tools/tvcosim, as a submodule or a copy.
.tvcosim:
  image: rust:1-bookworm
  variables:
    GIT_SUBMODULE_STRATEGY: normal
    # A wheel of tvcosim to install. Without one, the sources are built once and the program is cached.
    TVCOSIM_WHEEL: ""
    # More packages for apt, such as ghdl for VHDL and ffmpeg for videos.
    TVCOSIM_PACKAGES: ""
  cache:
    key: tvcosim
    paths: [out/ci]
    when: always
  before_script:
    - tools/tvcosim/scripts/ci-install out/ci
    - export PATH="$PWD/out/ci/program/bin:$PATH" TVCOSIM_CACHE="$PWD/out/ci/built-rtl"

tvcosim:
  extends: .tvcosim
  script:
    # If your tvcosim.toml is not at the top of the repository, add --project FOLDER.
    - tvcosim check --out out/check
  artifacts:
    when: always
    expose_as: tvcosim
    paths: [out/check/]
    reports:
      junit: out/check/junit.xml
      codequality: out/check/gitlab-code-quality.json
