# Remakes what a pull request left stale, and pushes it to the branch. It takes the place of check.yml.
# A fork gets a patch instead, and with fork-comments.yml a comment with the line that applies it.
name: steno
on:
  pull_request:
permissions:
  contents: write
  pull-requests: write
concurrency:
  group: ${{ github.workflow_ref }}
  cancel-in-progress: true
jobs:
  fix:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          ref: ${{ github.event.pull_request.head.sha }}
          persist-credentials: false
      # Install here whatever your own commands need.
      - uses: OWNER/steno@v0
        with:
          # Files that are right already get no commit.
          verify: true
          fix: true
          # A push with the workflow's own token starts no checks by itself. One with this secret does.
          token: ${{ secrets.STENO_TOKEN || github.token }}
