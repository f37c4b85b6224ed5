name: Application

on:
  workflow_dispatch:
  push:
    tags: ["v*"]
  pull_request:
    paths: ["packaging/**", "constraints.txt", "pyproject.toml", "launch.py", ".github/workflows/application.yml"]

permissions:
  contents: read

jobs:
  tests:
    uses: ./.github/workflows/tests.yml
    # A pull request runs the tests by itself.
    if: github.event_name != 'pull_request'

  build:
    strategy:
      fail-fast: false
      matrix:
        # A Linux build runs on no C library older than the one it was built with.
        os: [ubuntu-24.04, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"

      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          python -c 'import runpy; print(*runpy.run_path("gaseqpy/qt_check.py")["debian_packages"]())' |
            xargs sudo apt-get install -y xvfb fonts-dejavu-core desktop-file-utils shared-mime-info

      - name: Install Inno Setup
        if: runner.os == 'Windows'
        run: choco upgrade innosetup --yes --no-progress

      - name: Build
        run: python packaging/make_app.py

      - name: Install and try (Linux)
        if: runner.os == 'Linux'
        run: |
          tar -xf dist/*.tar.xz -C "$RUNNER_TEMP"
          xvfb-run -a python packaging/smoke_test.py "$RUNNER_TEMP/gaseqpy/gaseqpy"
          sudo apt-get install -y ./dist/*.deb
          xvfb-run -a python packaging/smoke_test.py /usr/bin/gaseqpy
          grep 'application/x-gaseq=gaseqpy.desktop' /usr/share/applications/mimeinfo.cache
          grep 'application/x-gaseq:\*.gaseq' /usr/share/mime/globs2

      - name: Install and try (Windows)
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $installer = (Get-Item dist\*-setup.exe).FullName
          $setup = Start-Process $installer '/VERYSILENT', '/SUPPRESSMSGBOXES' -Wait -PassThru
          if ($setup.ExitCode) { throw "The installer gave $($setup.ExitCode)" }
          $command = (Get-Item HKCU:\Software\Classes\gaseqpy.problem\shell\open\command).GetValue('')
          if ($command -notlike '*gaseqpy-window.exe*') { throw 'The file type is not registered' }
          $folder = "$env:LOCALAPPDATA\Programs\gaseqpy"
          python packaging/smoke_test.py "$folder\gaseqpy.exe" "$folder\gaseqpy-window.exe"

      - name: Install and try (macOS)
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/image"
          ditto "$RUNNER_TEMP/image/gaseqpy.app" /Applications/gaseqpy.app
          hdiutil detach "$RUNNER_TEMP/image"
          codesign --verify --deep /Applications/gaseqpy.app
          python packaging/smoke_test.py /Applications/gaseqpy.app/Contents/MacOS/gaseqpy
          # As a double click in Finder would. The picture, which should show the Otto cycle, is uploaded.
          /System/Library/Frameworks/CoreServices.framework/Frameworks/LaunchServices.framework/Support/lsregister -f /Applications/gaseqpy.app
          open resources/examples/4-cycles-and-expansions/1-otto.gaseq
          sleep 20
          pgrep -x gaseqpy
          screencapture -x dist/finder.png

      - uses: actions/upload-artifact@v7
        with:
          name: gaseqpy-${{ matrix.os }}
          path: dist/
          if-no-files-found: error

  release:
    if: github.event_name == 'push' && github.ref_type == 'tag'
    needs: [tests, build]
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
      TAG: ${{ github.ref_name }}
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: gaseqpy-*
          merge-multiple: true

      - name: Attach the installers to the release
        run: |
          # The files are named for the version in gaseqpy/version.py, so a tag that differs from it finds none.
          version=${TAG#v}
          installers=(gaseqpy[-_]"$version"[-_]*)
          ls -l "${installers[@]}"
          gh release view "$TAG" >/dev/null 2>&1 || gh release create "$TAG" --verify-tag --title "gaseqpy $version" --generate-notes
          gh release upload "$TAG" "${installers[@]}" --clobber
