# Tests and packages with the official Electron. This workflow has not been run: see docs/testing.md.
name: Desktops

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm

      - name: Prepare Linux
        if: runner.os == 'Linux'
        # Ubuntu forbids the user namespaces that Chromium's sandbox and the test of the package need.
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb xauth python3-numpy python3-matplotlib python3-pandas
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0

      - run: npm ci
      - id: build
        run: npm run build
      - run: npm run lint && npm run typecheck
        if: runner.os == 'Linux'

      # Each step from here on runs even if one before it has failed, so that one run shows every fault.
      - name: Test the engine and the command
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
        run: npx vitest run
        env:
          # The tests that need root or Slurm skip themselves. Under CI=true they would fail.
          CI: 'false'
      - name: Test the window
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
        run: npm run test:e2e
      - name: Test the Debian package
        if: ${{ !cancelled() && steps.build.outcome == 'success' && runner.os == 'Linux' }}
        run: node build/e2e.mjs --project=package

      - name: Package
        id: package
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
        run: npm run package
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() && steps.package.outcome == 'success' }}
        with:
          name: installers-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.deb
            release/*.AppImage
            release/*.dmg
            release/*.exe
      - uses: actions/upload-artifact@v6
        if: failure()
        with:
          name: failures-${{ runner.os }}
          if-no-files-found: ignore
          path: test-results
