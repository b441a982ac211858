name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  linux:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq zsh
      - run: bash .ci/run

  # The tests here need no /proc, pseudo-terminal or file name that Windows refuses.
  others:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: npm ci
      - run: npm run demo
      - run: npx vitest run test/features/statistics/agrees-with-r test/core/language/grammar test/app/errors test/features/session/undo test/features/session/sessions test/project/formats
