# Runs a template from the Actions tab, and proposes what it made in a pull request.
name: steno template
on:
  workflow_dispatch:
    inputs:
      template:
        description: The template's name
        required: true
        default: react-component
      arguments:
        description: Its arguments, as you would type them
        default: Button
permissions:
  contents: write
  pull-requests: write
jobs:
  template:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: OWNER/steno@v0
        with:
          template: ${{ inputs.template }} ${{ inputs.arguments }}
          pull-request: true
          branch: steno/template-${{ github.run_id }}
          fail-on: never
