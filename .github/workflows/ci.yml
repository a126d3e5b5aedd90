name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # .ci/run installs Debian's packages as root. Ubuntu's Chromium is a snap, so the runner itself will not do.
    container:
      image: node:20-bookworm
      # Some tests check that a process has gone, which needs an init to reap it. Docker's 64 MB of shared memory is
      # too little for PostgreSQL and Chromium.
      options: --init --shm-size=1g
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # .ci/run uses both, and starts on the one that is set up last.
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: echo "NODE_24=$(dirname "$(command -v node)")" >>"$GITHUB_ENV"
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: .ci/run
