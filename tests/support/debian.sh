# shellcheck shell=bash
# For the suites that need the package, or Debian's own: sourced from the repository's root.
# What is fetched stays in build/debian, and nothing here changes the machine's apt or dpkg state.
debian=$PWD/build/debian

# Prints the machine's own Debian sources, as lines of a sources.list.
debian_sources() {
    # shellcheck disable=SC2016
    apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) $(COMPONENT)' 'Origin: Debian' 'Identifier: Packages' |
        sort -u | grep . || {
        echo "apt knows no Debian source: run apt-get update" >&2
        return 1
    }
}

# Usage: debian_apt ARCHITECTURE COMMAND ARGUMENT...
# Runs apt-get or apt-cache as on a machine of that architecture with nothing installed.
debian_apt() {
    local state=$debian/apt-$1
    local options=(-qq -o "APT::Architecture=$1" -o "APT::Architectures=$1" -o APT::Sandbox::User=root
        -o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state"
        -o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=/dev/null
        -o Dir::Cache::pkgcache=pkgcache.bin -o Acquire::Retries=3)
    if [[ ! -e $state/updated ]]; then
        mkdir -p "$state/lists/partial" "$state/archives/partial"
        touch "$state/status"
        debian_sources >"$state/sources.list" || return
        # The machine's hooks would act on its own cache.
        printf '#clear %s;\n' APT::Update::Post-Invoke APT::Update::Post-Invoke-Success >"$state/no-hooks.conf"
        apt-get -c "$state/no-hooks.conf" "${options[@]}" --error-on=any update >&2 || return
        touch "$state/updated"
    fi
    "$2" "${options[@]}" "${@:3}"
}

# Sets $deb to the package, which is built unless it is newer than every source.
debian_package() {
    local stamp=build/package/source/debian/changelog
    deb=$(compgen -G "$PWD/build/package/lp586xd_*.deb") || true
    if [[ ! $deb || $(find ./* \( -path './build*' -o -path ./tests -o -name node_modules \) -prune -o \
        -newer $stamp -print -quit) ]]; then
        mkdir -p build
        deb=$(scripts/package 2>build/package.log) || {
            tail -n 40 build/package.log >&2
            return 1
        }
    fi
}

# Sets $root to a minimal Debian with what $deb depends on, and udev, kmod and curl. The package is not installed.
# It holds nothing else, so a dependency that the package fails to name is missing there.
debian_root() {
    local wanted
    wanted=$(dpkg-deb --field "$deb" Depends | sed -E 's/ *[(|][^,]*//g; s/ //g'),udev,kmod,curl
    root=$debian/root
    [[ -e $root.txt && $(<"$root.txt") == "$wanted" ]] && return
    if ((EUID != 0)); then
        echo "this suite makes a Debian root and enters it with chroot, so it must run as root" >&2
        return 1
    fi
    rm -rf "$root" "$root".*
    mkdir -p "$debian"
    debian_sources >"$root.list"
    mmdebstrap --quiet --mode=root --variant=essential --include="$wanted" --skip=chroot/mount \
        --aptopt='Acquire::Retries "3"' --dpkgopt=force-unsafe-io \
        --dpkgopt='path-exclude=/usr/share/locale/*' --dpkgopt='path-exclude=/usr/share/doc/*' \
        --dpkgopt='path-include=/usr/share/doc/lp586xd*' \
        "$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)" "$root" "$root.list" >&2
    echo "$wanted" >"$root.txt"
}
