#!/usr/bin/env bash
# Brings assets/translations up to date with the source, leaving new text blank.
# With --check it changes nothing, and fails on text that is missing, unused, or has other {} fields.
set -euo pipefail
cd "$(dirname "$0")/.."

template=$(mktemp)
trap 'rm "$template"' EXIT
find app core drivers -name '*.[ch]pp' | LC_ALL=C sort |
    xgettext --files-from=- --c++ --from-code=UTF-8 -k -ktr -kfor_tr --no-location -o - |
    sed '/^#, c-format/d' >"$template"

same_fields() {
    msgcat --no-wrap "$1" | awk '
        function fields(text,    all) {
            while (match(text, /\{[^}]*\}/)) {
                all = all substr(text, RSTART, RLENGTH)
                text = substr(text, RSTART + RLENGTH)
            }
            return all
        }
        /^msgid /  { english = $0; translated = ""; part = 1; next }
        /^msgstr / { translated = $0; part = 2; next }
        /^"/       { if (part == 1) english = english $0; else translated = translated $0; next }
        function check() { if (fields(english) != fields(translated)) { print "Other fields: " english; bad = 1 } }
        /^$/       { check() }
        END        { check(); exit bad }'
}

for catalogue in assets/translations/*.po; do
    if [[ ${1:-} == --check ]]; then
        msgcmp --no-fuzzy-matching "$catalogue" "$template"
        msgcmp --no-fuzzy-matching --use-untranslated "$template" "$catalogue"
        same_fields "$catalogue"
    else
        msgmerge --quiet --no-fuzzy-matching "$catalogue" "$template" |
            msgattrib --no-obsolete --width=100 | grep -v '^"POT-Creation-Date' >"$catalogue.new"
        mv "$catalogue.new" "$catalogue"
    fi
done
