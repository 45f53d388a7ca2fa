# shellcheck shell=bash
# --truncate-names
# shellcheck source=tests/support/riscos.sh
source "$TESTS/support/riscos.sh"

test_names_are_cut_to_ten_characters_unless_the_long_one_exists() {
    mkdir DragASprit
    echo short >DragASprit/VersionNum
    echo long >DragASprit/VersionNumber
    echo accents >éééééééééé
    run --os riscos --truncate-names -c 'Type DragASprite.VersionNumeral' -c 'Type dragasprites.VersionNumber' \
        -c 'Type DragASprite.VersionNumb*' -c 'Type éééééééééééé' -c 'CDir Directories' \
        -c 'Copy DragASprite.VersionNum Directories.ElevenChars' -c 'Rename Directories.ElevenChars TwelveLetters'
    expect_stdout $'short\nlong\nlong\naccents'
    expect_equal "$(echo [DT]*)" 'Directorie DragASprit TwelveLett'
    commands 'Type DragASprite.VersionNum'
    expect_error 'not found'
}
