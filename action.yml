name: tvcosim
description: Checks the TV encoders that your tvcosim.toml names, and keeps the reports, waves and pictures

inputs:
  folder:
    description: The folder of your tvcosim.toml
    default: .
  checks:
    description: Only these designs or checks, one on each line
    default: ""
  wheel:
    description: A wheel of tvcosim to install. Without one, the action builds its own sources once and caches the program
    default: ""
  packages:
    description: More packages for apt, such as ghdl for VHDL and ffmpeg for videos
    default: ""
  name:
    description: The name of the artefact and of the cache of built RTL. Give each use in one workflow its own
    default: tvcosim
  install-only:
    description: If true, tvcosim is put on the PATH of later steps, and nothing is checked
    default: "false"

# An input reaches a shell only as a variable, so it is never taken for a command.
runs:
  using: composite
  steps:
    - name: Prepare
      id: prepare
      shell: bash
      run: |
        key=$("$GITHUB_ACTION_PATH/scripts/ci-install" --key)
        echo "key=$key" >>"$GITHUB_OUTPUT"
        echo "$RUNNER_TEMP/tvcosim/program/bin" >>"$GITHUB_PATH"
        echo "TVCOSIM_CACHE=$RUNNER_TEMP/tvcosim/built-rtl" >>"$GITHUB_ENV"

    - name: Restore the program
      id: program
      if: ${{ inputs.wheel == '' }}
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/tvcosim/program
        key: tvcosim-program-${{ steps.prepare.outputs.key }}

    - name: Restore the built RTL
      id: rtl
      if: ${{ inputs.install-only != 'true' }}
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/tvcosim/built-rtl
        key: tvcosim-rtl-${{ runner.arch }}-${{ inputs.name }}/${{ github.sha }}
        restore-keys: tvcosim-rtl-${{ runner.arch }}-${{ inputs.name }}/

    - name: Install
      id: install
      shell: bash
      env:
        TVCOSIM_WHEEL: ${{ inputs.wheel }}
        TVCOSIM_PACKAGES: ${{ inputs.packages }}
      run: |
        "$GITHUB_ACTION_PATH/scripts/ci-install" "$RUNNER_TEMP/tvcosim"

    - name: Save the program
      if: ${{ inputs.wheel == '' && steps.program.outputs.cache-hit != 'true' }}
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/tvcosim/program
        key: ${{ steps.program.outputs.cache-primary-key }}

    - name: Check
      if: ${{ inputs.install-only != 'true' }}
      shell: bash
      working-directory: ${{ inputs.folder }}
      env:
        TVCOSIM_CHECKS: ${{ inputs.checks }}
      run: |
        "$GITHUB_ACTION_PATH/scripts/ci-github"

    - name: Save the built RTL
      if: ${{ !cancelled() && inputs.install-only != 'true' && steps.install.outcome == 'success' && steps.rtl.outputs.cache-hit != 'true' }}
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/tvcosim/built-rtl
        key: ${{ steps.rtl.outputs.cache-primary-key }}

    - name: Keep the reports, waves and pictures
      if: ${{ !cancelled() && inputs.install-only != 'true' }}
      uses: actions/upload-artifact@v7
      with:
        name: ${{ inputs.name }}
        path: ${{ inputs.folder }}/out/check
