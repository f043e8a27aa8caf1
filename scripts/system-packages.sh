#!/bin/sh
# Installs the system packages that one purpose needs, when they are missing:
#   pdf   WeasyPrint's libraries;  test  tools that some tests drive;  venv  Debian's venv module;
#   installer  what builds the Windows installer;  wine  what runs it, on Debian only.
# A failure is only a warning: marking works without them, and the tests say what they skip.
set -u

has_library() {
    .venv/bin/python -c "import ctypes.util, sys; sys.exit(not ctypes.util.find_library('$1'))"
}
has_command() { command -v "$1" >/dev/null 2>&1; }

case "$1" in
pdf)
    has_library pangoft2-1.0 && has_library harfbuzz-subset && exit 0
    apt="libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0" dnf="pango harfbuzz" brew="pango"
    ;;
test)
    has_command pdftotext && has_command chromium && exit 0
    apt="poppler-utils chromium" dnf="poppler-utils chromium" brew="poppler"
    ;;
installer)
    has_command makensis && exit 0
    apt="nsis" dnf="mingw64-nsis" brew="makensis"
    ;;
wine)
    [ -x /usr/lib/wine/wine64 ] && [ -f /usr/share/i18n/locales/uk_UA ] &&
        has_command Xvfb && has_command xdotool && has_command objdump && has_command pdftotext && exit 0
    apt="wine wine64 locales xvfb xdotool binutils poppler-utils"
    has_command apt-get || { echo "The tests under Wine need Debian's packages: $apt" >&2; exit 1; }
    ;;
venv)
    apt="python3-venv" dnf="python3" brew="python"
    ;;
esac

sudo=""
[ "$(id -u)" = 0 ] || sudo="sudo"

if has_command apt-get; then
    echo "Installing missing system packages with apt-get: $apt"
    $sudo apt-get update -qq &&
        $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $apt >/dev/null
elif has_command dnf; then
    echo "Installing missing system packages with dnf: $dnf"
    $sudo dnf install -y -q $dnf
elif has_command brew; then
    echo "Installing missing system packages with Homebrew: $brew"
    brew install --quiet $brew
else
    false
fi || echo "Could not install them (on Debian: $apt). See docs/installation.md." >&2
