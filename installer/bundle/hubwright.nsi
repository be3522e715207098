; The Windows installer: for one user, with no administrator. windows.py defines VERSION, APPLICATION, ICON and OUTPUT.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define WINDOW "$INSTDIR\hubwright-window.exe"
!define CONSOLE "$INSTDIR\hubwright.exe"
!define CLASSES "Software\Classes"
!define FILE_TYPE "Hubwright.Project"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Hubwright"

Name "Hubwright"
OutFile "${OUTPUT}"
BrandingText "Hubwright ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\Hubwright"
InstallDirRegKey HKCU "${LISTING}" "InstallLocation"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_LANGDLL_ALLLANGUAGES
!define MUI_LANGDLL_WINDOWTITLE "Hubwright"
!define MUI_LANGDLL_INFO "Language / 语言"
!define MUI_LANGDLL_REGISTRY_ROOT HKCU
!define MUI_LANGDLL_REGISTRY_KEY "${LISTING}"
!define MUI_LANGDLL_REGISTRY_VALUENAME "InstallerLanguage"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(ProjectsStay)"

!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"
!insertmacro MUI_LANGUAGE "SimpChinese"
!insertmacro MUI_RESERVEFILE_LANGDLL

!macro Text NAME ENGLISH CHINESE
  LangString ${NAME} ${LANG_ENGLISH} "${ENGLISH}"
  LangString ${NAME} ${LANG_SIMPCHINESE} "${CHINESE}"
!macroend
!insertmacro Text LanguageCode "en" "zh"
!insertmacro Text Project "Hubwright project" "Hubwright 项目"
!insertmacro Text SelfTest "Hubwright self-test" "Hubwright 自检"
!insertmacro Text TooOld "Hubwright needs 64-bit Windows 10 or later." "Hubwright 需要 64 位的 Windows 10 或更高版本。"
!insertmacro Text StillOpen "Hubwright is open. Save your work, close it, and try again." \
  "Hubwright 正在运行。请保存并关闭后重试。"
!insertmacro Text ProjectsStay "Hubwright will be removed. Your projects, reports and settings are kept." \
  "即将卸载 Hubwright。您的项目、报告和设置都会保留。"

; A program that is running cannot be opened for writing.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillOpen)" /SD IDCANCEL IDCANCEL`
      Abort
    ${EndIf}
  ${Loop}
!macroend

; Only what was installed is named here, so that a project that was saved in the folder stays.
!macro RemoveApplication
  !insertmacro WaitUntilClosed "${WINDOW}"
  !insertmacro WaitUntilClosed "${CONSOLE}"
  ${If} ${FileExists} "$INSTDIR\_internal\resources\icon.svg"
    RMDir /r "$INSTDIR\_internal"
    Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
  ${EndIf}
  Delete "${WINDOW}"
  Delete "${CONSOLE}"
  Delete "$DESKTOP\Hubwright.lnk"
  Delete "$SMPROGRAMS\Hubwright\*.lnk"
  RMDir "$SMPROGRAMS\Hubwright"
!macroend

Function .onInit
  !insertmacro MUI_LANGDLL_DISPLAY
FunctionEnd

Function un.onInit
  !insertmacro MUI_UNGETLANGUAGE
FunctionEnd

Section
  ${If} ${IsNativeIA32}
  ${OrIfNot} ${AtLeastWin10}
    MessageBox MB_OK|MB_ICONSTOP "$(TooOld)" /SD IDOK
    Abort
  ${EndIf}
  !insertmacro RemoveApplication ; an older version's libraries must not stay among the new
  SetOutPath "$INSTDIR"
  File /r "${APPLICATION}\*"
  WriteUninstaller "$INSTDIR\uninstall-hubwright.exe"

  CreateDirectory "$SMPROGRAMS\Hubwright"
  CreateShortcut "$SMPROGRAMS\Hubwright\Hubwright.lnk" "${WINDOW}"
  CreateShortcut "$DESKTOP\Hubwright.lnk" "${WINDOW}"
  ; `cmd /k` keeps the console open, so that the findings can be read. The shortcut starts in $INSTDIR.
  CreateShortcut "$SMPROGRAMS\Hubwright\$(SelfTest).lnk" "$SYSDIR\cmd.exe" \
    "/k .\hubwright.exe selftest --language $(LanguageCode)" "${CONSOLE}"

  WriteRegStr HKCU "${CLASSES}\.hub" "" "${FILE_TYPE}"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "$(Project)"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\DefaultIcon" "" '"${WINDOW}",0'
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"${WINDOW}" "%1"'
  ${RefreshShellIcons}

  WriteRegStr HKCU "${LISTING}" "DisplayName" "Hubwright"
  WriteRegStr HKCU "${LISTING}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${LISTING}" "DisplayIcon" "${WINDOW}"
  WriteRegStr HKCU "${LISTING}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${LISTING}" "UninstallString" '"$INSTDIR\uninstall-hubwright.exe"'
  WriteRegStr HKCU "${LISTING}" "QuietUninstallString" '"$INSTDIR\uninstall-hubwright.exe" /S'
  WriteRegDWORD HKCU "${LISTING}" "NoModify" 1
  WriteRegDWORD HKCU "${LISTING}" "NoRepair" 1
  ${GetSize} "$INSTDIR\_internal" "/S=0K" $0 $1 $2
  WriteRegDWORD HKCU "${LISTING}" "EstimatedSize" $0
SectionEnd

Section "Uninstall"
  !insertmacro RemoveApplication
  Delete "$INSTDIR\uninstall-hubwright.exe"
  RMDir "$INSTDIR"

  ReadRegStr $0 HKCU "${CLASSES}\.hub" ""
  ${If} $0 == "${FILE_TYPE}"
    DeleteRegValue HKCU "${CLASSES}\.hub" ""
    DeleteRegKey /ifempty HKCU "${CLASSES}\.hub"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
  DeleteRegKey HKCU "${LISTING}"
  ${RefreshShellIcons}
SectionEnd
