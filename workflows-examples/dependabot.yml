# When Dependabot updates a generator, adds what the new version makes to its pull request.
# This runs the new version in a job that can push, so give Dependabot a cooldown.
name: steno dependabot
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
    if: github.event.pull_request.user.login == 'dependabot[bot]'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          ref: ${{ github.event.pull_request.head.sha }}
          persist-credentials: false
      # Install from the updated lock file, in your project's way.
      - run: npm ci --ignore-scripts
      - uses: OWNER/steno@v0
        with:
          fix: true
          # The workflow that checks every pull request keeps the comment.
          comment: false
          # Dependabot's runs see only the secrets under Settings, Secrets and variables, Dependabot.
          token: ${{ secrets.STENO_TOKEN || github.token }}
