; The per-user installer. It removes only what it wrote, so a course is safe even in its folder.
!include "common.nsh"
SetCompressor /SOLID lzma
SetCompressorDictSize 32

!include "LogicLib.nsh"
!include "MUI2.nsh"
!include "WinMessages.nsh"
!include "WinVer.nsh"

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Grader"
!define PYTHON "$INSTDIR\${RUNTIME}\python.exe"
!define PYTHONW "$INSTDIR\${RUNTIME}\pythonw.exe"
!define INSTALLED_ICON "$INSTDIR\${RUNTIME}\grader.ico"

InstallDir "$LOCALAPPDATA\Programs\Grader"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"
BrandingText "Grader ${VERSION}"
AllowSkipFiles off

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${BUNDLE}/../panel.bmp"
!define MUI_WELCOMEPAGE_TITLE "$(WelcomeTitle)"
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!define MUI_FINISHPAGE_TITLE "$(FinishedTitle)"
!define MUI_FINISHPAGE_TEXT "$(Finished)"
!define MUI_FINISHPAGE_BUTTON "$(Done)"
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_TEXT "$(OpenNow)"
!define MUI_FINISHPAGE_RUN_FUNCTION OpenDesk
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(CoursesStay)"
!define MUI_LANGDLL_ALLLANGUAGES
!define MUI_LANGDLL_WINDOWTITLE "Grader"
!define MUI_LANGDLL_INFO "Виберіть мову / Choose a language"

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
; The first is offered on a Windows whose language is neither.
!insertmacro MUI_LANGUAGE "Ukrainian"
!insertmacro MUI_LANGUAGE "English"
!insertmacro MUI_RESERVEFILE_LANGDLL

!macro Text name english ukrainian
  LangString ${name} ${LANG_ENGLISH} "${english}"
  LangString ${name} ${LANG_UKRAINIAN} "${ukrainian}"
!macroend

!insertmacro Text WelcomeTitle "Install Grader" "Встановлення Grader"
!insertmacro Text Welcome \
  "Grader issues personal variants in reliability engineering and marks your students' answers.$\n$\nIt is installed for you alone, and needs neither an administrator's rights nor the internet.$\n$\nAn earlier version is replaced. Your courses are not touched." \
  "Grader видає студентам індивідуальні варіанти завдань із теорії надійності та перевіряє їхні відповіді.$\n$\nПрограму буде встановлено лише для вас. Права адміністратора й інтернет для цього не потрібні.$\n$\nЯкщо є попередня версія, її буде замінено. Ваші курси залишаться без змін."
!insertmacro Text FinishedTitle "Grader is installed" "Grader встановлено"
!insertmacro Text Finished \
  "Open it with the Grader shortcut on the desktop or in the Start menu. It opens in your browser.$\n$\nNew courses are kept in Documents." \
  "Відкривайте програму ярликом Grader на робочому столі або в меню «Пуск». Вона працює у вашому браузері.$\n$\nНові курси зберігатимуться в папці «Документи»."
!insertmacro Text Done "Finish" "Готово"
!insertmacro Text OpenNow "Open Grader now" "Відкрити Grader зараз"
!insertmacro Text Purpose \
  "Issue and mark reliability assignments" \
  "Видача та перевірка завдань із теорії надійності"
!insertmacro Text Copying "Copying the program…" "Копіювання програми…"
!insertmacro Text Preparing "Preparing for the first start…" "Підготовка до першого запуску…"
!insertmacro Text CoursesStay \
  "Grader will be removed. Your courses, with their marks and reports, stay where they are." \
  "Програму Grader буде видалено. Ваші курси разом з оцінками та звітами залишаться на своїх місцях."
!insertmacro Text StillRunning \
  "Grader is running. Open it with its shortcut and quit it with the button on its page, then try again." \
  "Grader зараз працює. Відкрийте його ярликом, завершіть роботу кнопкою на його сторінці та повторіть спробу."
!insertmacro Text OldWindows "Grader needs Windows 10 or later." "Для Grader потрібна Windows 10 або новіша."

; A program that is running cannot be opened for writing.
!macro WaitUntilClosed program
  ${DoWhile} ${FileExists} "${program}"
    ClearErrors
    FileOpen $0 "${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillRunning)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

; One calm line in place of thousands of file names, which stay under Details.
!macro Status text
  SetDetailsPrint both
  DetailPrint "${text}"
  SetDetailsPrint listonly
!macroend

!macro ChangePath action
  nsExec::Exec '"${PYTHON}" "$INSTDIR\${RUNTIME}\user_path.py" ${action} "$INSTDIR\bin"'
  Pop $0
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

Function .onInit
  !insertmacro MUI_LANGDLL_DISPLAY
  ${IfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP "$(OldWindows)" /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Function un.onInit
  ReadRegStr $LANGUAGE HKCU "${UNINSTALL_KEY}" "InstallerLanguage"
FunctionEnd

Function OpenDesk
  Exec '"${PYTHONW}" ${OPEN_DESK}'
FunctionEnd

Section
  !insertmacro WaitUntilClosed "${PYTHONW}"
  !insertmacro WaitUntilClosed "${PYTHON}"
  !insertmacro Status "$(Copying)"
  RMDir /r "$INSTDIR\${RUNTIME}"
  SetOutPath "$INSTDIR"
  File /r "${BUNDLE}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"

  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Grader"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "${INSTALLED_ICON}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallerLanguage" "$LANGUAGE"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
  !insertmacro ChangePath add

  ; This compiles the modules and lists the system's fonts, so that the first start is no slower.
  !insertmacro Status "$(Preparing)"
  nsExec::Exec '"${PYTHON}" ${OPEN_DESK} --prepare'
  Pop $0

  ; The shortcuts start in the folder named last.
  SetOutPath "$PROFILE"
  CreateShortcut "$SMPROGRAMS\Grader.lnk" "${PYTHONW}" "${OPEN_DESK}" "${INSTALLED_ICON}" 0 "" "" "$(Purpose)"
  CreateShortcut "$DESKTOP\Grader.lnk" "${PYTHONW}" "${OPEN_DESK}" "${INSTALLED_ICON}" 0 "" "" "$(Purpose)"
SectionEnd

Section Uninstall
  !insertmacro WaitUntilClosed "${PYTHONW}"
  !insertmacro WaitUntilClosed "${PYTHON}"
  !insertmacro ChangePath remove
  Delete "$SMPROGRAMS\Grader.lnk"
  Delete "$DESKTOP\Grader.lnk"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  RMDir /r "$INSTDIR\${RUNTIME}"
  Delete "$INSTDIR\bin\grader.exe"
  Delete "$INSTDIR\${NOTICES}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR\bin"
  RMDir "$INSTDIR"
SectionEnd
