# Publishes the HTML export. In Settings, Pages, set the source to GitHub Actions.
# The page shows the project's tables and figures, and a site is public unless your plan restricts it.
name: steno pages
on:
  push:
    branches: [main]
permissions:
  contents: read
concurrency:
  group: pages
jobs:
  export:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: OWNER/steno@v0
        id: steno
        with:
          fail-on: never
      - uses: actions/upload-pages-artifact@v4
        with:
          path: ${{ steps.steno.outputs.export-path }}

  deploy:
    needs: export
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/deploy-pages@v4
        id: deploy
