# Copy this to .github/workflows/tvcosim.yml. It expects tvcosim's sources in tools/tvcosim, as a submodule or a copy.
name: tvcosim
on: [push, pull_request]
permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
        with:
          submodules: true
      - uses: ./tools/tvcosim
