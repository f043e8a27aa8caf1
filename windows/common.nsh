; What the installer and the portable starter share. The values in capitals come from build.py.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true

Name "Grader"
OutFile "${TARGET}"

!define ICON "${BUNDLE}/${RUNTIME}/grader.ico"
!define OPEN_DESK "-m grader.launcher"

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 "ProductName" "Grader"
VIAddVersionKey /LANG=0 "FileDescription" "Grader"
VIAddVersionKey /LANG=0 "FileVersion" "${VERSION}"
VIAddVersionKey /LANG=0 "LegalCopyright" "See ${NOTICES}"
