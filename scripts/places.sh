# Where the development tools live. Sourced by the scripts beside it.

CHECKOUT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
# Outside the checkout, so that all clones share one set-up.
TOOLS=${STABILITY_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/stability-tools}

fail() { echo "$(basename "$0"): $*" >&2; exit 2; }

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# Sets VERSION, the Debian SUITE that ships it, its PYTHON, the ROOT of its chroot (empty if this system is that
# suite), and SITE for the packages that Debian lacks.
choose_freecad() {
    local here
    here=$(. /etc/os-release 2>/dev/null && echo "${VERSION_CODENAME:-}") || true
    case $1:$here in
        0.20:* | system:bookworm) VERSION=0.20 SUITE=bookworm PYTHON=3.11 ;;
        1.0:* | system:trixie) VERSION=1.0 SUITE=trixie PYTHON=3.13 ;;
        system:*) fail "this needs Debian 12 or 13" ;;
        *) fail "unknown FreeCAD version '$1': use 0.20, 1.0 or system" ;;
    esac
    ROOT=/opt/$SUITE
    [ "$here" != "$SUITE" ] || ROOT=
    SITE=$TOOLS/freecad-$VERSION
}
