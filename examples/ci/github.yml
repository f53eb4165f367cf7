# Copy this file to .github/workflows/shed.yml, set SHED_URL, and run once:
#   shed trust add OWNER --github ORGANISATION/REPOSITORY --workflow shed.yml --branch main
name: Shed

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

env:
  SHED_URL: https://shed.example.org

jobs:
  # This job needs no secret, so it runs on a fork's pull request too.
  check:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - name: Get shed
        run: |
          cd "$RUNNER_TEMP"
          curl -fsSO "$SHED_URL/cli/shed"
          curl -fsS "$SHED_URL/cli/shed.sha256" | sha256sum -c -
          chmod +x shed
          echo "$RUNNER_TEMP" >> "$GITHUB_PATH"
      - name: Check
        run: >-
          shed publish --recursive tools --dry-run
          --changed-since "origin/$GITHUB_BASE_REF" --fail-on tool-not-bumped,invalid-tool

  lint:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Get Planemo
        run: pipx install planemo
      - name: Lint
        run: planemo lint --recursive --fail_level error tools

  publish:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    # Two merges must not publish side by side, or the older one could come last.
    concurrency: shed
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - name: Get shed
        run: |
          cd "$RUNNER_TEMP"
          curl -fsSO "$SHED_URL/cli/shed"
          curl -fsS "$SHED_URL/cli/shed.sha256" | sha256sum -c -
          chmod +x shed
          echo "$RUNNER_TEMP" >> "$GITHUB_PATH"
      - name: Publish
        run: shed publish --recursive tools --message "$(git log -1 --format=%s)"
