; `cargo xtask package` gives VERSION, the folder FILES and the installer's path OUT.
; Debian's NSIS can make a 64-bit installer, which runs under a Wine that has no 32-bit half.
!if /FileExists "${NSISDIR}\Stubs\lzma_solid-amd64-unicode"
    Target amd64-unicode
!else
    Target x86-unicode
!endif
ManifestDPIAware true
RequestExecutionLevel admin
SetCompressor /SOLID lzma

!include MUI2.nsh
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Harmoscope"

Name "Harmoscope"
OutFile "${OUT}"
InstallDir "$PROGRAMFILES64\Harmoscope"

!define MUI_ICON "..\..\assets\icon\icon.ico"
!define MUI_UNICON "..\..\assets\icon\icon.ico"
!define MUI_COMPONENTSPAGE_NODESC
!insertmacro MUI_PAGE_LICENSE "${FILES}\LICENSE"
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

Section "App and command line"
    SectionIn RO
    SetShellVarContext all
    SetRegView 64
    SetOutPath "$INSTDIR"
    File "${FILES}\Harmoscope.exe" "${FILES}\README.md" "${FILES}\LICENSE" "${FILES}\THIRD-PARTY-LICENSES.txt"
    CreateShortcut "$SMPROGRAMS\Harmoscope.lnk" "$INSTDIR\Harmoscope.exe"
    SetOutPath "$INSTDIR\bin"
    File "${FILES}\bin\harmoscope.exe"
    SetOutPath "$INSTDIR\docs"
    File /r "${FILES}\docs\*"

    WriteUninstaller "$INSTDIR\Uninstall.exe"
    WriteRegStr HKLM "${ENTRY}" DisplayName "Harmoscope"
    WriteRegStr HKLM "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKLM "${ENTRY}" DisplayIcon "$INSTDIR\Harmoscope.exe"
    WriteRegStr HKLM "${ENTRY}" Publisher "Harmoscope"
    WriteRegStr HKLM "${ENTRY}" UninstallString '"$INSTDIR\Uninstall.exe"'
    WriteRegDWORD HKLM "${ENTRY}" NoModify 1
    WriteRegDWORD HKLM "${ENTRY}" NoRepair 1
SectionEnd

Section "VST3 plugin"
    SetOutPath "$COMMONFILES64\VST3\Harmoscope.vst3"
    File /r "${FILES}\Harmoscope.vst3\*"
SectionEnd

Section "CLAP plugin"
    SetOutPath "$COMMONFILES64\CLAP"
    File "${FILES}\Harmoscope.clap"
SectionEnd

; It removes only what was installed. The user's settings and corrections stay.
Section Uninstall
    SetShellVarContext all
    SetRegView 64
    RMDir /r "$COMMONFILES64\VST3\Harmoscope.vst3"
    Delete "$COMMONFILES64\CLAP\Harmoscope.clap"
    Delete "$SMPROGRAMS\Harmoscope.lnk"
    Delete "$INSTDIR\bin\harmoscope.exe"
    Delete "$INSTDIR\docs\images\*.png"
    Delete "$INSTDIR\docs\images\*.svg"
    Delete "$INSTDIR\docs\*.md"
    Delete "$INSTDIR\Harmoscope.exe"
    Delete "$INSTDIR\README.md"
    Delete "$INSTDIR\LICENSE"
    Delete "$INSTDIR\THIRD-PARTY-LICENSES.txt"
    Delete "$INSTDIR\Uninstall.exe"
    RMDir "$INSTDIR\bin"
    RMDir "$INSTDIR\docs\images"
    RMDir "$INSTDIR\docs"
    RMDir "$INSTDIR"
    DeleteRegKey HKLM "${ENTRY}"
SectionEnd
