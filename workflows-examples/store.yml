# Each Monday, brings the ignored data and results from the lab's store, runs every step again, and sends back what came
# out different. The pull request holds the new records, so whoever merges it gets the results with `steno pull`.
name: steno store
on:
  schedule:
    - cron: "43 4 * * 1"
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
      - run: command -v rclone || (sudo apt-get update && sudo apt-get install -y rclone)
      # Install here whatever your own commands need.
      - uses: OWNER/steno@v0
        env:
          STENO_STORE: lab:${{ vars.STORE_PATH }}
          RCLONE_CONFIG_LAB_TYPE: s3
          RCLONE_CONFIG_LAB_ENDPOINT: ${{ vars.STORE_ENDPOINT }}
          RCLONE_CONFIG_LAB_ACCESS_KEY_ID: ${{ secrets.STORE_KEY_ID }}
          RCLONE_CONFIG_LAB_SECRET_ACCESS_KEY: ${{ secrets.STORE_KEY }}
        with:
          commands: |
            pull
            replay +steps
            push
          pull-request: true
