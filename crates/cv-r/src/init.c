// Registers the Rust functions with R. They return a tagged pointer where they fail, so that R's
// error jumps from here and over no Rust frame.

#include <stdint.h>

#include <R_ext/Rdynload.h>
#include <Rinternals.h>

SEXP savvy_describe__ffi(void);
SEXP savvy_project__ffi(SEXP path, SEXP out, SEXP previous);
SEXP savvy_run__ffi(SEXP command, SEXP data, SEXP options);
SEXP savvy_save__ffi(SEXP state, SEXP path);
SEXP savvy_text__ffi(SEXP state, SEXP verbose);

static SEXP checked(SEXP result) {
    if (((uintptr_t)result & 1) == 0) {
        return result;
    }
    SEXP fault = (SEXP)((uintptr_t)result - 1);
    if (TYPEOF(fault) != CHARSXP) {
        R_ContinueUnwind(fault);
    }
    Rf_errorcall(R_NilValue, "%s", CHAR(fault));
}

static SEXP describe(void) { return checked(savvy_describe__ffi()); }
static SEXP project(SEXP path, SEXP out, SEXP previous) { return checked(savvy_project__ffi(path, out, previous)); }
static SEXP run(SEXP command, SEXP data, SEXP options) { return checked(savvy_run__ffi(command, data, options)); }
static SEXP save(SEXP state, SEXP path) { return checked(savvy_save__ffi(state, path)); }
static SEXP text(SEXP state, SEXP verbose) { return checked(savvy_text__ffi(state, verbose)); }

void R_init_creditvalidation(DllInfo *library) {
    static const R_CallMethodDef calls[] = {
        {"rust_describe", (DL_FUNC)&describe, 0},
        {"rust_project", (DL_FUNC)&project, 3},
        {"rust_run", (DL_FUNC)&run, 3},
        {"rust_save", (DL_FUNC)&save, 2},
        {"rust_text", (DL_FUNC)&text, 2},
        {NULL, NULL, 0},
    };
    R_registerRoutines(library, NULL, calls, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
}
