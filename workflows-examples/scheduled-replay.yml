# Runs every step again each Monday, and keeps one pull request with what came out different.
name: steno replay
on:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:
permissions:
  contents: write
  pull-requests: write
concurrency:
  group: ${{ github.workflow_ref }}
jobs:
  replay:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # Install here whatever your own commands need.
      - uses: OWNER/steno@v0
        with:
          replay: true
          pull-request: true
