#!/bin/sh
# packages.sh install PACKAGE...        installs those Debian packages that are missing
#                                       NAME:optional is one that only some releases have
# packages.sh check HEADER=PACKAGE...   names the packages of the headers that $CXX $FLAGS lacks
set -eu

missing=

has_command() {
    command -v "${1%% *}" >/dev/null
}

check() {
    has_command "${CC:-cc}" || missing="$missing gcc"
    has_command "${CXX:-c++}" || missing="$missing g++"
    [ -n "$missing" ] || for pair; do
        # shellcheck disable=SC2086 # lists of words
        ${CXX:-c++} ${FLAGS:-} -E -x c++ -include "${pair%=*}" /dev/null >/dev/null 2>&1 ||
            missing="$missing ${pair#*=}"
    done
    if [ -n "$missing" ]; then
        echo "Missing packages (Debian's names):$missing. Install them with apt-get, or without" \
            "root as docs/clusters.md says." >&2
        exit 1
    fi
}

is_installed() {
    dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

# Prints those that are missing, each after a space.
absent() {
    for package; do
        name=${package%:optional}
        if [ "$name" = "$package" ] || apt-cache show "$name" 2>/dev/null | grep -q .; then
            is_installed "$name" || printf ' %s' "$name"
        fi
    done
}

install() {
    if ! has_command apt-get; then
        echo "This is not a Debian system. Install its equivalents of: $*" >&2
        exit 1
    fi
    missing=$(absent "$@")
    [ -n "$missing" ] || return 0
    as_root=
    if [ "$(id -u)" != 0 ]; then
        if ! has_command sudo; then
            echo "Ask an administrator to run: apt-get install$missing" >&2
            exit 1
        fi
        as_root=sudo
    fi
    # One unreachable source need not stop packages that come from the others.
    $as_root apt-get update -qq || true
    missing=$(absent "$@")
    echo "Installing:$missing"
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
