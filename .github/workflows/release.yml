name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read

jobs:
  build:
    strategy:
      matrix:
        include:
          - { machine: x86_64, runner: ubuntu-24.04 }
          - { machine: aarch64, runner: ubuntu-24.04-arm }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Build against glibc 2.28
        env:
          AUDITWHEEL_PLAT: manylinux_2_28_${{ matrix.machine }}
        run: |
          docker run --rm --volume "$PWD:/tvcosim" --workdir /tvcosim \
            --env AUDITWHEEL_PLAT --env CARGO_TARGET_DIR=/tmp/target "quay.io/pypa/$AUDITWHEEL_PLAT" \
            bash -c 'PATH=/opt/python/cp312-cp312/bin:$PATH scripts/release dist "$0"' "$GITHUB_REF_NAME"
      - name: Install and try it
        run: scripts/test-install dist
      - uses: actions/upload-artifact@v7
        with:
          name: release-${{ matrix.machine }}
          path: dist
          if-no-files-found: error

  draft:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - name: Make a draft of the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --notes "CHANGELOG.md says what has changed." dist/*
