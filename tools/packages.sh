#!/bin/sh
# packages.sh install PACKAGE...        installs those Debian packages that are missing
# packages.sh check MODULE=PACKAGE...   names the packages of missing tools and pkg-config modules
set -eu

missing=

has_command() {
    command -v "${1%% *}" >/dev/null
}

check() {
    has_command "${CC:-cc}" || missing="$missing gcc"
    has_command "${CXX:-c++}" || missing="$missing g++"
    has_command "${PKG_CONFIG:-pkg-config}" || missing="$missing pkg-config"
    for pair; do
        "${PKG_CONFIG:-pkg-config}" --exists "${pair%=*}" 2>/dev/null || missing="$missing ${pair#*=}"
    done
    if [ -n "$missing" ]; then
        echo "Missing packages (Debian's names):$missing. 'make setup' installs them." >&2
        exit 1
    fi
}

install() {
    if ! has_command apt-get; then
        echo "This is not a Debian system. Install its equivalents of: $*" >&2
        exit 1
    fi
    for package; do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
            missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    as_root=
    if [ "$(id -u)" != 0 ]; then
        if ! has_command sudo; then
            echo "Ask an administrator to run: apt-get install$missing" >&2
            exit 1
        fi
        as_root=sudo
    fi
    echo "Installing:$missing"
    # One unreachable source need not stop packages that come from the others.
    $as_root apt-get update -qq || true
    # shellcheck disable=SC2086 # a list of words
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
}

action=$1
shift
case $action in
check) check "$@" ;;
install) install "$@" ;;
*) exit 2 ;;
esac
