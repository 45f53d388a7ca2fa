@ A client's entry vectors and statics, in the order and sizes of the real stubs.

        .macro  entries names:vararg
        .irp    name, \names
        .global \name
\name:  mov     pc, #0
        .endr
        .endm

        .macro  atomics operations:vararg
        .irp    operation, \operations
        four_sizes _kernel_atomic_\operation
        .endr
        .endm

        .macro  four_sizes stem
        entries \stem\()_1, \stem\()_2, \stem\()_4, \stem\()_8
        .endm

        .macro  kernel_entries
        entries _kernel_init, _kernel_exit, _kernel_setreturncode, _kernel_exittraphandler, _kernel_unwind
        entries _kernel_procname, _kernel_language, _kernel_command_string, _kernel_hostos, _kernel_swi
        entries _kernel_osbyte, _kernel_osrdch, _kernel_oswrch, _kernel_osbget, _kernel_osbput
        entries _kernel_osgbpb, _kernel_osword, _kernel_osfind, _kernel_osfile, _kernel_osargs
        entries _kernel_oscli, _kernel_last_oserror, _kernel_system, _kernel_getenv, _kernel_setenv
        entries _kernel_register_allocs, _kernel_alloc, _kernel_stkovf_split_0frame, _kernel_stkovf_split
        entries _kernel_stkovf_copyargs, _kernel_stkovf_copy0args, _kernel_udiv, _kernel_urem
        entries _kernel_udiv10, _kernel_sdiv, _kernel_srem, _kernel_sdiv10, _kernel_fpavailable
        entries _kernel_moduleinit, _kernel_irqs_on, _kernel_irqs_off, _kernel_irqs_disabled
        entries _kernel_entermodule, _kernel_escape_seen, _kernel_current_stack_chunk, _kernel_swi_c
        entries _kernel_register_slotextend, _kernel_raise_error
        .endm

        .macro  library_entries
        entries TrapHandler, UncaughtTrapHandler, EventHandler, UnhandledEventHandler, x$stack_overflow
        entries x$stack_overflow_1, x$udivide, x$uremainder, x$divide, x$divtest, x$remainder, x$multiply
        entries _rd1chk, _rd2chk, _rd4chk, _wr1chk, _wr2chk, _wr4chk, _main, _exit, _clib_initialise
        entries _backtrace, _count, _count1, _stfp, _ldfp, _printf, _fprintf, _sprintf, clock, difftime
        entries mktime, time, asctime, ctime, gmtime, localtime, strftime, memcpy, memmove, strcpy, strncpy
        entries strcat, strncat, memcmp, strcmp, strncmp, memchr, strchr, strcspn, strpbrk, strrchr, strspn
        entries strstr, strtok, memset, strerror, strlen, atof, atoi, atol, strtod, strtol, strtoul, rand
        entries srand, calloc, free, malloc, realloc, abort, atexit, exit, getenv, system, bsearch, qsort
        entries abs, div, labs, ldiv, remove, rename, tmpfile, _old_tmpnam, fclose, fflush, fopen, freopen
        entries setbuf, setvbuf, printf, fprintf, sprintf, scanf, fscanf, sscanf, vprintf, vfprintf
        entries vsprintf, _vfprintf, fgetc, fgets, fputc, fputs, __filbuf, getc, getchar, gets, __flsbuf
        entries putc, putchar, puts, ungetc, fread, fwrite, fgetpos, fseek, fsetpos, ftell, rewind
        entries clearerr, feof, ferror, perror, __ignore_signal_handler, __default_signal_handler
        entries __error_signal_marker, signal, raise, setjmp, longjmp, acos, asin, atan, atan2, cos, sin
        entries tan, cosh, sinh, tanh, exp, frexp, ldexp, log, log10, modf, pow, sqrt, ceil, fabs, floor
        entries fmod, setlocale, isalnum, isalpha, iscntrl, isdigit, isgraph, islower, isprint, ispunct
        entries isspace, isupper, isxdigit, tolower, toupper, __assert, _memcpy, _memset, localeconv, mblen
        entries mbtowc, wctomb, mbstowcs, wcstombs, strxfrm, strcoll, _clib_finalisemodule, _clib_version
        entries finalise, tmpnam
        .endm

        .macro  long_long_entries
        entries __rt_allocauto, __rt_freeauto, _ll_from_u, _ll_from_l, _ll_to_l
        entries _ll_add, _ll_addlu, _ll_addls, _ll_adduu, _ll_addss
        entries _ll_sub, _ll_sublu, _ll_subls, _ll_subuu, _ll_subss
        entries _ll_rsb, _ll_rsblu, _ll_rsbls, _ll_rsbuu, _ll_rsbss
        entries _ll_mul, _ll_mullu, _ll_mulls, _ll_muluu, _ll_mulss
        entries _ll_udiv, _ll_urdv, _ll_udiv10, _ll_sdiv, _ll_srdv, _ll_sdiv10, _ll_not, _ll_neg, _ll_and
        entries _ll_or, _ll_eor, _ll_shift_l, _ll_ushift_r, _ll_sshift_r, _ll_cmpu, _ll_cmpge, _ll_cmple
        entries _ll_uto_d, _ll_sto_d, _ll_uto_f, _ll_sto_f, _ll_ufrom_d, _ll_sfrom_d, _ll_ufrom_f, _ll_sfrom_f
        .endm

        .macro  c99_entries
        entries __fpclassifyf, __fpclassifyd, __signbitf, __signbitd, __copysignd, __copysignf, nan, nanf
        entries nextafter, nextafterf, fdim, fdimf, fmax, fmaxf, fmin, fminf, fabsf, hypot, hypotf
        entries feclearexcept, fegetexceptflag, feraiseexcept, fesetexceptflag, fetestexcept, fegetround
        entries fesetround, fegetenv, feholdexcept, fesetenv, feupdateenv, _snprintf, snprintf, vsnprintf
        entries vfscanf, vscanf, vsscanf, ceilf, floorf, nearbyint, nearbyintf, rint, rintf, lrint, lrintf
        entries round, roundf, lround, lroundf, trunc, truncf, remainder, remainderf, llabs, lldiv
        .endm

        .macro  atomic_entries
        entries _kernel_atomic_is_lock_free
        atomics store, load, exchange, compare_exchange_weak, compare_exchange_strong
        atomics fetch_add, fetch_xor, fetch_or, fetch_and
        entries _kernel_atomic_thread_fence, _kernel_atomic_flag_test_and_set_explicit
        entries _kernel_atomic_flag_clear_explicit
        .endm

        .macro  math_entries
        entries acosf, asinf, atanf, atan2f, cosf, sinf, tanf, acosh, acoshf, asinh, asinhf, atanh, atanhf
        entries expf, exp2, exp2f, expm1, expm1f, frexpf, ilogb, ilogbf, ldexpf, logf, log10f, log1p
        entries log1pf, log2, log2f, logb, logbf, modff, fmodf, scalbn, scalbnf, scalbln, scalblnf, cbrt
        entries cbrtf, powf, sqrtf, erf, erff, erfc, erfcf, lgamma, lgammaf, tgamma, tgammaf, nexttoward
        entries nexttowardf, fmaf, copysign, copysignf, fma, remquo, remquof, llrint, llrintf, llround
        entries llroundf, coshf, sinhf, tanhf
        .endm

        .macro  complex_entries
        entries _cxd_mul, _cxf_mul, _cxd_div, _cxf_div, _cxd_rdv, _cxf_rdv, cacos, cacosf, casin, casinf
        entries catan, catanf, ccos, ccosf, csin, csinf, ctan, ctanf, cacosh, cacoshf, casinh, casinhf
        entries catanh, catanhf, ccosh, ccoshf, csinh, csinhf, ctanh, ctanhf, cexp, cexpf, clog, clogf
        entries cabs, cabsf, cpow, cpowf, csqrt, csqrtf, carg, cargf, cimag, cimagf, conj, conjf, cproj
        entries cprojf, creal, crealf
        .endm

        .macro  extra_entries
        entries atoll, strtoll, strtoull, imaxabs, imaxdiv, strtoimax, strtoumax, __assert2, _Exit, isblank
        entries strtof, _fgetpos64, _fopen64, _freopen64, _fseeko64, _fsetpos64, _ftello64, _tmpfile64
        entries aligned_alloc, at_quick_exit, quick_exit, timespec_get, _vswi, _vswix, _clib_at_destruction
        .endm

        .equ    KERNEL_STATICS, 0x31C
        .equ    LIBRARY_STATICS, 0xB48
