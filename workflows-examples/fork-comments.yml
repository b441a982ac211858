# Goes with check.yml. A fork's token cannot comment, so its run leaves what it found in an artifact.
# This workflow reads that as data and posts it. It checks nothing out: keep it that way.
name: steno comments
on:
  workflow_run:
    workflows: [steno]
    types: [completed]
permissions:
  actions: read
  pull-requests: write
jobs:
  comment:
    if: github.event.workflow_run.event == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: OWNER/steno@v0
        with:
          relay: true
