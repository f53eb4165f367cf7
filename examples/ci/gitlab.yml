# Copy this file to .gitlab-ci.yml, set SHED_URL, and run once:
#   shed trust add OWNER --gitlab GROUP/PROJECT --branch main
variables:
  SHED_URL: https://shed.example.org

.with-shed:
  image: node:22
  before_script:
    - cd "$(mktemp -d)"
    - curl -fsSO "$SHED_URL/cli/shed"
    - curl -fsS "$SHED_URL/cli/shed.sha256" | sha256sum -c -
    - chmod +x shed
    - export PATH="$PWD:$PATH"
    - cd "$CI_PROJECT_DIR"

# This job needs no secret, so it runs on a fork's merge request too.
check:
  extends: .with-shed
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: '0'
  script:
    - >-
      shed publish --recursive tools --dry-run
      --changed-since "$CI_MERGE_REQUEST_DIFF_BASE_SHA" --fail-on tool-not-bumped,invalid-tool

lint:
  image: python:3.12
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  script:
    - pip install planemo
    - planemo lint --recursive --fail_level error tools

publish:
  extends: .with-shed
  rules:
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  # Two merges must not publish side by side, or the older one could come last.
  resource_group: shed
  id_tokens:
    SHED_ID_TOKEN:
      aud: $SHED_URL
  script:
    - shed publish --recursive tools --message "$CI_COMMIT_TITLE"
