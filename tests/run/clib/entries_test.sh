# shellcheck shell=bash
# Every entry of SharedCLibrary, called through our own stubs by guests that check the results.

# shellcheck source=tests/support/clib.sh
source "$TESTS/support/clib.sh"

# exercise INPUT ARGUMENT...: runs brazil with a trace, to note the entries reached, and then plainly.
exercise() {
    run --trace calls "${@:2}" < <(printf %b "$1")
    grep -aoE '[A-Za-z0-9_$]+\(' "$SCRATCH/stderr" | tr -d '(' | sort -u >>"$SCRATCH/reached"
    run "${@:2}" < <(printf %b "$1")
}

# passes NAME INPUT [OPTION...]: the guest finds no fault.
passes() {
    exercise "$2" "${@:3}" "./$1,ff8"
    expect_status 0
}

exercise_the_checking_guests() {
    client text
    passes text ''
    client sums
    SOURCE_DATE_EPOCH=1000000000 passes sums '' --deterministic
    client kernel
    passes kernel k
    client later -Wa,--defsym,APCS_32=1
    passes later 7
    client frames "$CLIENTS/frames.s"
    passes frames '' --ram 4M
    expect_stdout F

    client streams
    passes streams 'ab\nsecond\n12 x'
    expect_stdout $'1\t234!v5\ndirect'
    expect_stderr 'sum: ERANGE - function result not representable'
    expect_equal "$(cat kept)" 'closed by exit'
    expect_equal "$(find . -name 'x0*')" ''
}

# ends STATUS MESSAGE ERRAND...
ends() {
    exercise '' ./errands,ff8 atexit "${@:3}"
    expect_status "$1"
    expect_stdout farewell
    if [ -n "$2" ]; then expect_stderr_has "$2"; else expect_stderr ''; fi
}

exercise_the_endings() {
    client errands
    ends 3 '' return 3
    ends 4 '' exit 4
    ends 5 '' _exit 5
    ends 6 '' _kernel_exit 6
    ends 7 '' OS_Exit 7
    ends 0 '' finalise
    ends 8 '' system 'CHAIN:errands return 8'
    ends 1 'abort() function' abort
    ends 1 '*** assertion failed: x > 0, file c.sums, line 12' assert
    ends 1 'in function backtrace' backtrace
    ends 1 'For the parent' raise-error
    ends 1 'Termination request received' terminate
    ends 1 'Termination request received' terminate-by-127
    ends 1 'Divide by zero' divide
    ends 1 'Interrupt received from user - program terminated' escape
}

# latest ENDING STATUS OUTPUT
latest() {
    SOURCE_DATE_EPOCH=1000000000 exercise '' --deterministic ./latest,ff8 "$1"
    expect_status "$2"
    expect_stdout "constructor $3"
}

exercise_the_last_chunk() {
    client latest -Wa,--defsym,APCS_32=1
    latest return 0 'usual last destructor '
    latest quick_exit 3 'quick '
    latest _Exit 4 ''
    latest assert 1 'usual last destructor '
    expect_stderr_has '*** assertion failed: x > 0, function mean, file c.sums, line 12'
    latest pole 1 'usual last destructor '
    expect_stderr_has 'division by zero'
}

exercise_a_module() {
    assembled_client module module,ffa 0
    exercise '' --module module,ffa -c Greet -c 'RMRun module one two' -c Greet -c 'RMKill Greeter'
    expect_status 0
    expect_stdout <<'EOF'
Greeting 11 from area 2
Goodbye
Running with 3 words in area 0
Greeting 11 from area 2
Goodbye
EOF
}

# entry_names MACRO...: the names in those vectors of the stubs.
entry_names() {
    printf '%s\n' '.include "vectors.inc"' "$@" | arm-none-eabi-as -I "$CLIENTS" -o "$SCRATCH/names.o"
    arm-none-eabi-nm -gj "$SCRATCH/names.o" | sort
}

# The unit tests check the results of these. Each is called once here, to see that its stub leads to it.
calculations() {
    entry_names atomic_entries math_entries complex_entries
}

write_caller() {
    calculations | sed 's/.*/extern void &(int *, int *, int *, int *, int *);/'
    echo 'extern int feholdexcept(int *); static int x[8]; int main(void) { feholdexcept(x);'
    calculations | sed 's/.*/&(x, x, x, x, x);/'
    echo 'return 0; }'
}

expect_each_calculation() {
    run --trace calls ./caller,ff8
    expect_status 0
    expect_equal "$(grep -aoE '[A-Za-z0-9_]+\(' "$SCRATCH/stderr" | tr -d '(' | sed '1,/feholdexcept/d; /OS_/d')" "$(calculations)"
}

test_each_calculation_has_its_own_stub() {
    write_caller >caller.c
    "$CLIENTS/build" caller,ff8 caller.c -Wa,--defsym,APCS_32=1
    expect_each_calculation
}

test_norcroft_ngs_stubs_number_them_as_ours_do() {
    need_corpus extra/ncc-ng-stubs riscos/{cc,link32},ff8
    mkdir c o
    write_caller >c/caller
    cp "$BRAZIL_CORPUS/extra/ncc-ng-stubs" stubs
    run "$BRAZIL_CORPUS/riscos/cc,ff8" -c -apcs 3/32bit/fpe3 c.caller
    run "$BRAZIL_CORPUS/riscos/link32,ff8" -o caller o.caller stubs
    expect_each_calculation
}

test_every_entry_is_exercised() {
    exercise_the_checking_guests
    exercise_the_endings
    exercise_the_last_chunk
    exercise_a_module
    expect_equal "$(entry_names kernel_entries library_entries | wc -l)" 231
    local all=(kernel_entries library_entries 'entries _swi, _swix' long_long_entries c99_entries extra_entries)
    expect_equal "$(comm -23 <(entry_names "${all[@]}") <(sort -u "$SCRATCH/reached"))" ''
}
