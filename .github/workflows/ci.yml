name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"
      - run: bash .ci/run

  # The committed prebuilds, on real machines. Without PREBUILDS_ONLY, a source build would hide one that does not load.
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, windows-latest]
        node: [20, 22, 24]
    runs-on: ${{ matrix.os }}
    env:
      PREBUILDS_ONLY: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - run: npm test

  # The prebuilds that Debian cannot cross-compile: each is built, tested and kept as an artifact.
  macos:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    env:
      MACOSX_DEPLOYMENT_TARGET: "12.0"
      PREBUILDS_ONLY: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci --ignore-scripts
      - run: npm run prebuilds -- host
      - run: npm test
      - uses: actions/upload-artifact@v4
        with:
          name: prebuild-${{ matrix.os }}
          path: prebuilds/darwin-*/*.node

  musl:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: >
          docker run --rm --env PREBUILDS_ONLY=1 --volume "$PWD:/package" --workdir /package node:22-alpine sh -c
          'apk add bash cmake g++ make && npm ci --ignore-scripts && npm run prebuilds -- host && npm test'
      - uses: actions/upload-artifact@v4
        with:
          name: prebuild-musl-${{ matrix.os }}
          path: prebuilds/linux-*/*.musl.node

  # One tarball with every prebuild, ready for npm publish.
  package:
    needs: [checks, test, macos, musl]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          pattern: prebuild-*
          path: prebuilds
          merge-multiple: true
      - run: npm ci
      - run: npm run prebuilds -- --check
      - run: npm pack
      - uses: actions/upload-artifact@v4
        with:
          name: package
          path: coleman-integration-*.tgz
