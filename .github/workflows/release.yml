# Builds the archives, the wheels and the playground. A tag such as v0.2.0 puts them in a draft release.
name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
defaults:
  run:
    shell: bash

jobs:
  tools:
    strategy:
      fail-fast: false
      matrix:
        # A build runs on the glibc that it was made on, and on later ones.
        os: [ubuntu-22.04, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: scripts/dist
      - name: Install the wheel, and grade a stage with it
        run: |
          python -m pip install --no-index dist/*.whl
          c0 run examples/primes.c0 | grep 'primes up to 30: 10'
          c0grade --stage parse --cmd c0parse
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: dist/*

  playground:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: scripts/playground && cd dist && zip -r c0-playground.zip playground
      - uses: actions/upload-artifact@v4
        with:
          name: playground
          path: dist/c0-playground.zip

  draft:
    if: github.ref_type == 'tag'
    needs: [tools, playground]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" --title "c0 $GITHUB_REF_NAME" --notes "" ./*
        env:
          GH_TOKEN: ${{ github.token }}
