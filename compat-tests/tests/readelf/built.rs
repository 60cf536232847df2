//! Files that the system's tools build, each under the whole matrix of options.

use crate::corpus::MATRIX;
use crate::scratch::Scratch;

const PROGRAM: &str = r#"
#include <stdio.h>
__thread int counter;
int table[100000], initialised = 3;
extern int optional __attribute__((weak));
static int chosen(void) { return optional; }
static void *resolve(void) { return chosen; }
int indirect_function_with_a_long_name(void) __attribute__((ifunc("resolve")));
__attribute__((visibility("protected"))) int old(void) { return counter; }
void *pointers[] = {table, &initialised, indirect_function_with_a_long_name};
int main(void) { return puts("text") + indirect_function_with_a_long_name(); }
"#;

const VERSIONS: &str = "V1 { global: old; }; A_VERSION_WITH_A_VERY_LONG_NAME { main; table; } V1;";

fn compare(script: &str, files: &str) {
    let scratch = Scratch::new();
    scratch.write("a.c", PROGRAM);
    scratch.write("versions", VERSIONS);
    scratch.shell(script);
    for options in MATRIX {
        scratch.same_merged(&format!("{options} {files}"));
    }
}

#[test]
#[ignore = "needs GNU readelf 2.40 and gcc"]
fn programs_and_libraries() {
    let script = "
        gcc -g -fPIC -c a.c
        gcc a.o -o pie -Wl,-z,pack-relative-relocs,--hash-style=both,-z,now,-rpath,/lib
        gcc a.o -o fixed -no-pie -Wl,--hash-style=sysv,--emit-relocs,--disable-new-dtags,-rpath,/x
        gcc a.o -o gold -fuse-ld=gold
        gcc a.o -o library -shared -Wl,--version-script=versions,-soname,liba.so,-f,aux,--audit,b
        objcopy --only-keep-debug pie pie.debug
        objcopy --strip-all --add-gnu-debuglink=pie.debug library stripped
        cp library bare
        dd if=/dev/zero of=bare bs=1 seek=40 count=8 conv=notrunc
        dd if=/dev/zero of=bare bs=1 seek=60 count=4 conv=notrunc";
    compare(script, "pie fixed gold library pie.debug stripped bare");
}

#[test]
#[ignore = "needs GNU readelf 2.40 and gcc"]
fn objects() {
    let script = "
        gcc -g3 -c a.c -ffunction-sections
        gcc -flto -c a.c -o lto.o
        objcopy -R '.gnu.lto_.ext_symtab.*' lto.o old-lto.o
        for kind in zlib zlib-gnu zstd; do objcopy --compress-debug-sections=$kind a.o $kind.o; done
        ld -r a.o -o merged.o
        echo '.text; call f; .data; .long f - 4' | as --32 -o i386.o
        echo '.text; call f; .data; .long f - 4' | as --x32 -o x32.o";
    compare(script, "*.o");
}

#[test]
#[ignore = "needs GNU readelf 2.40 and as"]
fn more_sections_than_a_header_can_count() {
    let scratch = Scratch::new();
    let section = |n| format!(".section s{n},\"a\"\n.globl f{n}\nf{n}:\nl{n}:\n");
    let source: String = (0..65_600).map(section).collect();
    scratch.write("many.s", source + ".data\n.quad l65279, l65530, l65599, f65599\n");
    scratch.shell("as many.s -o many.o");
    scratch.same_merged("-h -S -s -r -W many.o");
}

#[test]
#[ignore = "needs GNU readelf 2.40, gcc and gdb"]
fn a_core_file() {
    compare("gcc a.c; gdb -batch -ex 'break main' -ex run -ex 'gcore core' ./a.out", "core");
}
