name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with: { python-version: "3.12" }
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2014"
          args: --release --out wheels
      - name: Try the wheel, and pack its command alone
        env:
          TARGET: ${{ matrix.target }}
        run: |
          pip install wheels/*.whl pytest
          dambreak check examples/c/hlle.c --samples 500
          # An ordinary routine is bound through its debug information.
          dambreak check examples/c/llf.c --samples 500
          pytest examples/python
          mkdir dist
          cp wheels/*.whl dist
          cp "$(command -v dambreak)" .
          tar czf "dist/dambreak-$TARGET.tar.gz" dambreak README.md LICENSE-APACHE LICENSE-MIT
      - uses: actions/upload-artifact@v6
        with: { name: "${{ matrix.target }}", path: dist }
  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with: { merge-multiple: true, path: dist }
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
