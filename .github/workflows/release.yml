name: Release

on:
  push:
    branches: [main]

concurrency: release

permissions:
  contents: read

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  release:
    needs: ci
    # Off until the repository is set up to publish: see docs/releasing.md.
    if: vars.RELEASE == 'true'
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write
      pull-requests: write
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v6
        with:
          node-version: 20
      # A step of its own, so that installing and building never see the npm token.
      - run: node scripts/setup.js
      - name: Open the version pull request, or publish once it is merged
        # v2 needs Changesets 3, which needs Node 22.
        uses: changesets/action@v1
        with:
          version: npm run release:version
          publish: npm run release:publish
          commit: Version packages
          title: Version packages
        env:
          GITHUB_TOKEN: ${{ secrets.GITHUB_TOKEN }}
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
