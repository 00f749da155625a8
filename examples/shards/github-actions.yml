# Save it as .github/workflows/site.yml. The site is the artifact `site`.
# Folders travel as archives, since an artifact leaves out hidden files and refuses some names.
name: Site

on:
  push:
    branches: [main]

permissions:
  contents: read

env:
  # It keeps drafts at the same addresses from run to run, and may be unset.
  STILLPAGE_SECRET: ${{ secrets.STILLPAGE_SECRET }}

jobs:
  list:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22, cache: npm }
      - run: npm ci
      # Only here, since every shard must have the very same app.
      - run: npx ng build
      - run: npx stillpage routes --save routes.json
      - run: tar -cf app.tar dist routes.json
      - uses: actions/upload-artifact@v4
        with: { name: app, path: app.tar, overwrite: true, retention-days: 1 }

  render:
    needs: list
    runs-on: ubuntu-latest
    strategy:
      # The shards that succeed then count when the failed jobs are run again.
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    env:
      SHARD: ${{ matrix.shard }}
      SHARDS: ${{ strategy.job-total }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22, cache: npm }
      - run: npm ci
      - uses: actions/download-artifact@v4
        with: { name: app }
      - run: tar -xf app.tar
      - name: Render, in up to three attempts
        run: |
          render() {
            npx stillpage --routeList routes.json --shard "$SHARD/$SHARDS" --out "shards/$SHARD"
          }
          render || render || render
      - run: tar -cf "shard-$SHARD.tar" shards
      - uses: actions/upload-artifact@v4
        with:
          name: shard-${{ matrix.shard }}
          path: shard-${{ matrix.shard }}.tar
          overwrite: true
          retention-days: 1

  merge:
    needs: render
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22, cache: npm }
      - run: npm ci
      - uses: actions/download-artifact@v4
        with: { name: app }
      - uses: actions/download-artifact@v4
        with: { pattern: shard-*, merge-multiple: true }
      - run: for archive in app.tar shard-*.tar; do tar -xf "$archive"; done
      - run: npx stillpage merge shards/*
      - run: tar -cf site.tar -C dist/static .
      - uses: actions/upload-artifact@v4
        with: { name: site, path: site.tar, overwrite: true }
