# Runs the generators that a pull request affects, and passes if the committed files are what they make.
# Contributors need no steno. It takes the place of check.yml.
name: steno
on:
  pull_request:
  merge_group:
permissions:
  contents: read
  pull-requests: write
# An older run must not write its comment over a newer one.
concurrency:
  group: ${{ github.workflow_ref }}
  cancel-in-progress: true
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # Install here whatever your own commands need.
      - uses: OWNER/steno@v0
        with:
          verify: true
