# This workflow publishes with Planemo, in place of the job `publish` in github.yml.
# Copy it to .github/workflows/planemo.yml, set SHED_URL and SHED_OWNER, and run once:
#   shed trust add OWNER --github ORGANISATION/REPOSITORY --workflow planemo.yml --branch main
name: Planemo

on:
  push:
    branches: [main]

env:
  SHED_URL: https://shed.example.org
  SHED_OWNER: my-lab

jobs:
  publish:
    runs-on: ubuntu-latest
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
      - name: Get Planemo
        run: pipx install planemo
      - name: Publish
        run: |
          SHED_KEY=$(shed token trusted --owner "$SHED_OWNER")
          export SHED_KEY
          planemo shed_update --recursive --force_repository_creation \
            --shed_target "$SHED_URL" --shed_key_from_env SHED_KEY tools
