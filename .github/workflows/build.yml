name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
        with:
          # The public interface is compared with the last release's.
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install 1.95 --profile default && rustup default 1.95
      - run: bash .ci/run
      - run: cargo xtask api

  package:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu on offer, since the archive needs a C library at least as new as its builder's.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      SIGNS_WINDOWS: ${{ secrets.WINDOWS_CERTIFICATE_PFX != '' }}
      SIGNS_MACOS: ${{ secrets.MACOS_CERTIFICATES_P12 != '' }}
      MACOS_APP_IDENTITY: ${{ secrets.MACOS_APP_IDENTITY }}
      MACOS_INSTALLER_IDENTITY: ${{ secrets.MACOS_INSTALLER_IDENTITY }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - if: runner.os == 'macOS'
        run: rustup target add x86_64-apple-darwin aarch64-apple-darwin
      - if: runner.os == 'Windows'
        run: |
          choco install nsis ffmpeg --yes --no-progress
          echo 'C:\Program Files (x86)\NSIS' >> "$GITHUB_PATH"

      - name: Test
        env:
          # These machines have no OpenGL to open the editor with.
          SKIPPED: ${{ runner.os == 'Windows' && '--skip win32' || '' }}
        run: |
          cargo xtask setup
          read -ra skipped <<< "$SKIPPED"
          cargo test --locked --workspace --no-fail-fast -- "${skipped[@]}"

      - name: Take the Windows certificate
        if: runner.os == 'Windows' && env.SIGNS_WINDOWS == 'true'
        shell: pwsh
        env:
          PFX: ${{ secrets.WINDOWS_CERTIFICATE_PFX }}
          PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
        run: |
          $file = Join-Path $env:RUNNER_TEMP certificate.pfx
          [IO.File]::WriteAllBytes($file, [Convert]::FromBase64String($env:PFX))
          $password = ConvertTo-SecureString $env:PASSWORD -AsPlainText -Force
          $certificate = Import-PfxCertificate -FilePath $file -CertStoreLocation Cert:\CurrentUser\My -Password $password
          Remove-Item $file
          "WINDOWS_CERTIFICATE=$($certificate.Thumbprint)" >> $env:GITHUB_ENV
          (Get-Item 'C:\Program Files (x86)\Windows Kits\10\bin\*\x64\signtool.exe')[-1].DirectoryName >> $env:GITHUB_PATH
      - name: Take the Apple certificates
        if: runner.os == 'macOS' && env.SIGNS_MACOS == 'true'
        env:
          P12: ${{ secrets.MACOS_CERTIFICATES_P12 }}
          PASSWORD: ${{ secrets.MACOS_CERTIFICATES_PASSWORD }}
        run: |
          keychain="$RUNNER_TEMP/signing.keychain-db"
          base64 --decode <<< "$P12" > "$RUNNER_TEMP/certificates.p12"
          security create-keychain -p "$PASSWORD" "$keychain"
          security set-keychain-settings "$keychain"
          security unlock-keychain -p "$PASSWORD" "$keychain"
          security import "$RUNNER_TEMP/certificates.p12" -k "$keychain" -P "$PASSWORD" -A
          security set-key-partition-list -S apple-tool:,apple: -k "$PASSWORD" "$keychain"
          security list-keychains -d user -s "$keychain"
          rm "$RUNNER_TEMP/certificates.p12"

      # Not under bash, whose tar on Windows writes no zip files.
      - run: cargo xtask package
        shell: pwsh
      - name: Notarise
        if: runner.os == 'macOS' && env.SIGNS_MACOS == 'true'
        env:
          APPLE_ID: ${{ secrets.APPLE_ID }}
          PASSWORD: ${{ secrets.APPLE_APP_PASSWORD }}
          TEAM: ${{ secrets.APPLE_TEAM_ID }}
        run: |
          xcrun notarytool submit target/archives/*.pkg --apple-id "$APPLE_ID" --password "$PASSWORD" --team-id "$TEAM" --wait
          xcrun stapler staple target/archives/*.pkg
      - uses: actions/upload-artifact@v4
        with:
          name: harmoscope-${{ runner.os }}
          path: |
            target/archives/*.tar.gz
            target/archives/*.zip
            target/archives/*.deb
            target/archives/*.pkg
            target/archives/*-setup.exe
          if-no-files-found: error

      - name: Validate the CLAP
        run: |
          cargo install --locked --git https://github.com/free-audio/clap-validator --tag 0.3.2
          clap-validator validate target/bundled/Harmoscope.clap
      # Last, so that a fault in the Audio Unit costs the other formats nothing.
      - name: Validate the Audio Unit
        if: runner.os == 'macOS'
        run: |
          sudo installer -pkg target/archives/*.pkg -target /
          killall -9 AudioComponentRegistrar || true
          auval -v aufx Hrms Hrmo
          auval -v aumu Hrmk Hrmo
