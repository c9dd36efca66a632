#!/bin/sh
# Adds the app in this folder to the user's applications menu. Run it again after moving the folder.
set -eu

app=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/hsgui.desktop
icon=$data/icons/hicolor/256x256/apps/hsgui.png

case $* in
"") ;;
--remove)
    rm -f "$entry" "$icon"
    echo "Removed $entry"
    exit
    ;;
*)
    echo "usage: $0 [--remove]" >&2
    exit 2
    ;;
esac

# Exec is unescaped twice: once as a string, then as a command line.
program=$(printf '%s\n' "$app/hsgui" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
mkdir -p "${entry%/*}" "${icon%/*}"
cat "$app/hsgui.png" >"$icon"
{
    grep -v '^Exec=' "$app/hsgui.desktop"
    printf 'Exec="%s" %%f\n' "$program"
} >"$entry"
echo "Installed $entry"
