# shellcheck shell=bash
# What the project's scripts share. Those that build for Windows source it from the project's root.

# Installs those of these Debian packages that are missing.
install_packages() {
    local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}"
    ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Makes $work, and has it and the processes listed in $started go when the script ends.
start_work() {
    work=$(mktemp -d)
    started=()
    trap finish_work EXIT
}

finish_work() {
    [[ -z ${WINEPREFIX_OF_WORK-} ]] || WINEPREFIX=$WINEPREFIX_OF_WORK wineserver --kill || true
    ((${#started[@]} == 0)) || kill "${started[@]}" 2>/dev/null || true
    wait
    rm -rf "$work"
}

# usage: await WHAT COMMAND...
await() {
    local deadline=$((SECONDS + 180))
    until "${@:2}" >/dev/null 2>&1; do
        ((SECONDS < deadline)) || { echo "Gave up waiting for $1" >&2 && exit 1; }
        sleep 0.2
    done
}

# Sets DISPLAY to an X server of this script's own.
start_x() {
    [[ ! -s $work/display ]] || return 0
    Xvfb -displayfd 1 -screen 0 1280x720x24 -nolisten tcp -noreset >"$work/display" 2>/dev/null &
    started+=($!)
    await Xvfb test -s "$work/display"
    DISPLAY=:$(<"$work/display")
    export DISPLAY
    unset WAYLAND_DISPLAY
}

# Debian's Rust, which comes with the source of the standard library, and so can build for any target.
cross_cargo() {
    install_packages rustc-web cargo-web rust-web-src
    RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo "$1" --locked -Zbuild-std --target-dir target/cross "${@:2}"
}

windows_build=$PWD/target/cross/x86_64-pc-windows-gnu/dist

# With the example, so that one build serves the checks and the package.
build_for_windows() {
    install_packages g++-mingw-w64-x86-64-posix
    cross_cargo build --profile dist --target x86_64-pc-windows-gnu --bin meshink --example threads
}

# usage: copy_for_windows PROGRAM FOLDER. The compiler's runtime libraries go with it.
copy_for_windows() {
    local library path
    x86_64-w64-mingw32-strip -o "$2/${1##*/}" "$1"
    for library in $(x86_64-w64-mingw32-objdump -p "$1" | awk '/DLL Name: lib/ { print $3 }'); do
        path=$(x86_64-w64-mingw32-g++ -print-file-name="$library")
        [[ -e $2/$library ]] || copy_for_windows "$path" "$2"
    done
}

start_wine() {
    install_packages wine wine64 xvfb
    start_x
    export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
    WINEPREFIX_OF_WORK=$WINEPREFIX
    wineboot --init >/dev/null 2>&1
    # Rust takes its random numbers from a library that Windows 10 has, and Wine 8 has not.
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [[ -e $library ]] || x86_64-w64-mingw32-gcc -shared -o "$library" -x c - -ladvapi32 <<'C'
unsigned char SystemFunction036(void *bytes, unsigned long count);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, count); }
C
}
