# shellcheck shell=bash
# Sourced by the other scripts: installs what is missing, and builds. All talk goes to stderr.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# install_packages GROUP...: the groups are those of packages.txt.
install_packages() {
    local group packages package missing=() as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "Not a Debian system: install the equivalents of packaging/packages.txt yourself." >&2
        return
    fi
    while read -r group packages; do
        [[ " $* " == *" $group "* ]] || continue
        for package in $packages; do
            [[ $(dpkg-query -W -f '${db:Status-Status} ' "$package" 2>/dev/null) =~ (^| )installed ]] ||
                missing+=("$package")
        done
    done <"$root/packaging/packages.txt"
    ((${#missing[@]} > 0)) || return 0

    echo "Installing ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2 </dev/null
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# build TARGET
build() {
    # A build folder that came along with a moved or copied checkout still points at the old one.
    if ! grep -qxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$root/build/CMakeCache.txt" 2>/dev/null ||
        [[ ! -f $root/build/build.ninja ]]; then
        cmake -S "$root" --preset release --fresh >&2
    fi
    cmake --build "$root/build" --target "$1" --parallel "$(nproc)" >&2
}
