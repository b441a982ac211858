# Shares a fan of steps out to four machines, remakes what gathers them, and proposes the result in one pull request.
name: steno refresh
on:
  workflow_dispatch:
permissions:
  contents: read
concurrency:
  group: ${{ github.workflow_ref }}
jobs:
  plan:
    runs-on: ubuntu-latest
    outputs:
      matrix: ${{ steps.steno.outputs.matrix }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: OWNER/steno@v0
        id: steno
        with:
          shards: 4
          split: true

  refresh:
    needs: plan
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix: ${{ fromJSON(needs.plan.outputs.matrix) }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # Install here whatever your own commands need.
      - uses: OWNER/steno@v0
        with:
          refresh: true
          shard: ${{ matrix.shard }}
          split: true

  gather:
    needs: refresh
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pull-requests: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # Install here what the gathering steps need.
      - uses: OWNER/steno@v0
        with:
          gather: true
          split: true
          pull-request: true
