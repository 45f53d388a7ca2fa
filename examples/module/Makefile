BRAZIL ?= brazil

check: Roman,ffa
	$(BRAZIL) --deterministic --timeout 10 --module Roman,ffa -c 'SysLog Roman 255' test.bas

Roman,ffa: roman.s
	arm-none-eabi-as -o roman.o roman.s
	arm-none-eabi-objcopy -O binary roman.o $@

.PHONY: check
