# Builds every board's image with the commands of docs/building.md, and publishes the images with the page.
# It has not yet been run. The repository's Pages source must be "GitHub Actions", and its github-pages environment
# must admit tags that match v*.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

concurrency: release

jobs:
  build:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Match the tag to the version that the images will carry
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - name: Test
        run: .ci/run
      - name: Install the Moddable SDK and ESP-IDF
        run: |
          sudo apt-get update
          npx xs-dev@1.12 setup --release 8.2.3
          npx xs-dev@1.12 setup --device esp32
      - name: Build the images
        run: |
          npm run firmware:check
          for manifest in boards/*/manifest.json; do
            npm run firmware -- "$(basename "$(dirname "$manifest")")"
          done
      - name: Build the page, with the images beside it
        run: |
          npm run web -- --build
          mkdir -p build/web/firmware
          cp -R build/firmware/images/. build/web/firmware
      - uses: actions/upload-pages-artifact@v3
        with:
          path: build/web
      - uses: actions/upload-artifact@v4
        with:
          name: page
          path: build/web

  pages:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4

  archive:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: page
          path: selbox
      - name: Attach the page and the images to a release, for use with no network
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          zip -r "selbox-$GITHUB_REF_NAME.zip" selbox
          gh release create "$GITHUB_REF_NAME" "selbox-$GITHUB_REF_NAME.zip" --verify-tag --generate-notes
