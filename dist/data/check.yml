# Fails a pull request that leaves a generated file stale, and says why in one comment.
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
      - uses: OWNER/steno@v0
