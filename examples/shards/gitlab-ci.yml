# Save it as .gitlab-ci.yml. The site is the artifact of `merge`.
# To keep drafts at the same addresses from run to run, set the CI/CD variable STILLPAGE_SECRET.
stages: [list, render, merge]

default:
  image: node:22-bookworm
  retry: 2
  before_script:
    - npm ci

.with-browser:
  before_script:
    - apt-get update && apt-get install -y chromium-headless-shell fonts-dejavu-core
    - npm ci

list:
  extends: .with-browser
  stage: list
  script:
    # Only here, since every shard must have the very same app.
    - npx ng build
    - npx stillpage routes --save routes.json
  artifacts:
    paths: [dist, routes.json]
    expire_in: 1 day

render:
  extends: .with-browser
  stage: render
  parallel: 4
  script:
    - npx stillpage --routeList routes.json --shard auto --out "shards/$CI_NODE_INDEX"
  artifacts:
    paths: [shards]
    expire_in: 1 day

merge:
  stage: merge
  script:
    - npx stillpage merge shards/*
  artifacts:
    paths: [dist/static]
