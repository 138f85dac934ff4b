name: dambreak
description: Check shallow-water Riemann solvers, annotate the lines at fault, and add to the step summary
inputs:
  arguments:
    description: What follows `dambreak check`, split as a shell would. By default, the solvers in dambreak.toml.
    default: ""
  working-directory:
    description: Where to run it
    default: .
  wheel:
    description: The path or address of a wheel to install. By default, dambreak is built once from this action's source, and cached.
    default: ""
runs:
  using: composite
  steps:
    - id: key
      if: inputs.wheel == ''
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/action/key"
    - if: inputs.wheel == ''
      id: cache
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/dambreak
        key: ${{ steps.key.outputs.key }}
    - if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      env:
        WHEEL: ${{ inputs.wheel }}
      run: bash "$GITHUB_ACTION_PATH/action/install"
    # Saved before the gate, since a job that fails saves nothing afterwards.
    - if: inputs.wheel == '' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/dambreak
        key: ${{ steps.key.outputs.key }}
    - shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        ARGUMENTS: ${{ inputs.arguments }}
      run: bash "$GITHUB_ACTION_PATH/action/gate"
