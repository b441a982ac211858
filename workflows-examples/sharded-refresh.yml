# Remakes what is stale on up to four machines, and proposes the result in one pull request.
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
      - uses: OWNER/steno@v0
        with:
          gather: true
          pull-request: true
