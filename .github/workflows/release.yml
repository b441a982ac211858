name: Release
on:
  push:
    tags: ["v*.*.*"]
permissions:
  contents: read
defaults:
  run:
    shell: bash
jobs:
  # Each executable is built and tried on its own system.
  build:
    strategy:
      matrix:
        include:
          - { os: ubuntu-latest, file: steno-linux-x64 }
          - { os: ubuntu-24.04-arm, file: steno-linux-arm64 }
          - { os: macos-latest, file: steno-macos-arm64 }
          - { os: macos-15-intel, file: steno-macos-x64 }
          - { os: windows-latest, file: steno-windows-x64.exe }
    runs-on: ${{ matrix.os }}
    env:
      FILE: release/${{ matrix.file }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: npm ci
      - run: npm run compile -- --out "$FILE"
      - run: test "v$("$FILE" --version)" = "$GITHUB_REF_NAME" && "$FILE" read src/index.ts --outline
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.file }}
          path: ${{ env.FILE }}

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v5
        with:
          path: release
          merge-multiple: true
      - run: |
          cp LICENSE dist/LICENSES.txt dist/steno.js release/
          npm pack --pack-destination release
          cd release && sha256sum -- * > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" release/* --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
