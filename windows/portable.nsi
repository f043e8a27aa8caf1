; Grader.exe in the portable ZIP: a shortcut cannot follow a folder that is moved, and this can.
!include "common.nsh"
!include "LogicLib.nsh"

Icon "${ICON}"
SilentInstall silent

Section
  ${If} ${FileExists} "$EXEDIR\${RUNTIME}\pythonw.exe"
    Exec '"$EXEDIR\${RUNTIME}\pythonw.exe" ${OPEN_DESK}'
  ${Else}
    ; Explorer lets a program be started from inside a ZIP, without the files beside it.
    MessageBox MB_ICONINFORMATION "Спершу розпакуйте весь архів: клацніть його правою кнопкою миші та виберіть «Видобути все».$\n$\nUnpack the whole ZIP first: right-click it and choose “Extract All”."
  ${EndIf}
SectionEnd
