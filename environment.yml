# The tools that tvcosim calls, for a machine on which you cannot install system packages. docs/install.md has the steps.
name: tvcosim
channels:
  - conda-forge
  - nodefaults
dependencies:
  - verilator>=5.006
  - gxx
  - yosys
  - python>=3.10
  - numpy>=1.24
  - pip
variables:
  # The program loads the system's libstdc++, which is too old for what this compiler builds. So the RTL gets its own.
  CXX: c++ -static-libstdc++ -Wl,--exclude-libs,ALL
