# Either wasi-sdk's clang, or one that has wasi-libc and the wasm32 runtime library beside it.
CLANG ?= clang
# It comes with wasi-sdk and with Rust, and needs lld's wasm-ld.
LINKER ?= $(or $(shell command -v wasm-component-ld),\
	$(firstword $(wildcard $(shell rustc --print sysroot)/lib/rustlib/*/bin/wasm-component-ld)))
WASM_LD ?= $(shell $(CLANG) -print-prog-name=wasm-ld)

CFLAGS ?= -O2 -Wall -Wextra
CC = $(CLANG) --target=wasm32-wasi -Ibindings

# With -O here, clang would run wasm-opt, which cannot read components.
my-plugin.wasm: main.o bindings/plugin.o
	$(CC) -mexec-model=reactor -fuse-ld=$(LINKER) -Wl,--wasm-ld-path=$(WASM_LD) \
		-Wl,--stack-first,-z,stack-size=1048576,--strip-debug \
		$^ bindings/plugin_component_type.o -o $@

main.o: bindings/plugin.c

bindings/plugin.c: $(wildcard wit/*.wit wit/deps/*/*.wit)
	wit-bindgen c wit --out-dir bindings --autodrop-borrows yes
