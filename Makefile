PYTHON ?= python3
CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/shengyun
TEXT ?= 你好，欢迎使用声韵。
OUT ?=
ROUNDS ?= 5000
SEED ?= 0
MACHINES ?=
TEXTS ?= 200
PORT ?= 8000
CHIP ?= cortex-m33
PROTOCOL ?= syn6288
BIG5 ?= 1
LOUD ?= 1
LANGUAGE_FILE ?= build/small.language
VOICE ?= build/small.voice
SMALL := build/small.language build/small.voice
CHECKED_TEXT := 气温-3℃，银行**9:30**开门。It costs 5.20 dollars, he said.
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet
CORE := engine/shengyun/kernels.bin
CORE_SOURCES := $(shell find engine/shengyun/core engine/shengyun/native -name '*.py')
LANGUAGE := data/full.language
LANGUAGE_SOURCES := $(shell find data/grammar data/text tools/data/language tools/data/grammar tools/data/english \
	tools/data/lexicon/examples voicebuilder/shengyun_builder/language \
	engine/shengyun/core/formats/language -type f ! -name '*.pyc')
# Makes the option $(2) of the variable $(1), if the user set that.
GIVEN = $(if $(filter-out file undefined,$(origin $(1))),--$(2)="$($(1))")
TOOL := $(BIN)/python -m
# Compiles the core with the given Python, which first gets Zig if no C compiler can link.
COMPILE = linker=$$($(1) -m shengyun.runtime.linker) \
	&& { test -z "$$linker" || $(1) -m pip install --quiet "$$linker"; } \
	&& $(1) -m shengyun.runtime.build
OLDEST := $(CACHE)/oldest
CORPUS := $(CACHE)/corpus
TAUGHT := $(CORPUS)/prose.txt $(CORPUS)/fiction.txt $(CORPUS)/technical.txt
CREDIT := Synthetic speech from Kokoro-82M (hexgrad, Apache-2.0), in a blend of its styles. Intonation \
	statistics from hsk-sentences-audio (no7z, CC BY-SA 4.0).
RENDER := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m tools.data.voices.render $(if $(KOKORO),--kokoro "$(KOKORO)")
# A voice's name, its speaker, its codec and its size.
BUILD = $(BIN)/voicebuilder build $(CACHE)/$(2)/metadata.tsv -o data/$(1).voice --codec $(3) \
	--max-size $(4) --no-chunks --no-clean --no-borrow --report $(CACHE)/$(1).html --name $(1) \
	--licence Apache-2.0 --credit "$(CREDIT)"

# A developer's own settings must not change what is measured or published.
bench samples test-oldest: export XDG_CONFIG_HOME := $(CURDIR)/build/no-settings
bench samples test-oldest: export XDG_CONFIG_DIRS := $(CURDIR)/build/no-settings

.PHONY: speak install test test-checked test-oldest reference fuzz lint bench instructions library check-library firmware module demo wheels check-wheels voice samples lexicon polyphones homographs english phrasing grammar

# The text goes through the environment, so that it is never read as shell. Playing a moment
# of silence shows whether there is a sound device.
speak: export SPOKEN := $(value TEXT)
speak: install
	@if $(if $(OUT),true,$(BIN)/speak --ssml '<break time="10ms"/>'); then \
		$(BIN)/speak $(if $(OUT),-o "$(OUT)") -- "$$SPOKEN"; \
	else \
		$(BIN)/speak -o speech.wav -- "$$SPOKEN" && echo "Nothing can play here, so the speech is in speech.wav."; \
	fi
unexport TEXT

install: .venv/runtime $(CORE) $(LANGUAGE)

# An older pip's wrapper makes `speak` start more slowly. The build's requirements stay in .venv,
# so that changed kernels can be compiled there.
.venv/base: pyproject.toml
	$(PYTHON) -m venv .venv
	$(PIP) 'pip>=25.2'
	$(BIN)/python -c 'import tomllib; file = tomllib.load(open("pyproject.toml", "rb")); print(*file["build-system"]["requires"], *file["dependency-groups"]["compile"], *file["project"]["dependencies"], sep="\n")' >$@.txt
	$(PIP) -r $@.txt editables
	linker=$$(PYTHONPATH=engine $(BIN)/python -m shengyun.runtime.linker) && { test -z "$$linker" || $(PIP) "$$linker"; }
	touch $@

.venv/runtime: .venv/base
	$(PIP) --no-deps --no-build-isolation --editable .
	touch $@

# The extras are named one by one, so that they can be installed while the project is compiled.
# Most of their modules are never imported, so pip does not compile them to bytecode.
.venv/dev: .venv/base
	$(BIN)/python -c 'import tomllib; extras = tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]; print(*(r for rs in extras.values() for r in rs if "shengyun" not in r), sep="\n")' >$@.txt
	$(PIP) --no-compile -r $@.txt
	touch $@

# Making .venv may just have compiled them.
$(CORE): $(CORE_SOURCES) | .venv/runtime
	@test -z "$$(find $(CORE_SOURCES) -newer $@ 2>&1)" || { $(call COMPILE,$(BIN)/python); }

$(LANGUAGE): $(LANGUAGE_SOURCES) | .venv/runtime
	$(TOOL) tools.data.language.build

test: export PYTHONDONTWRITEBYTECODE :=
test:
	$(MAKE) --no-print-directory -j2 install .venv/dev
	$(BIN)/python -m pytest -n auto --maxprocesses=4 $(if $(SLOW),--slow)

# A failed check names its kernel and its line.
test-checked: export SHENGYUN_BOUNDS_CHECK := 1
test-checked: install .venv/dev
	$(call COMPILE,$(BIN)/python)
	$(BIN)/python -m pytest -n auto --maxprocesses=4 tests/core tests/text tests/selection tests/synthesis \
		tests/voice tests/test_api.py --slow

# The kernels must also compile, and give the same results, with the oldest Numba that is allowed.
# It builds its library in a copy of the engine, so that the checkout keeps its own.
test-oldest: install
	$(PYTHON) -m venv $(OLDEST)
	$(OLDEST)/bin/python -m pip install --quiet 'numba==0.62.0' chardet hypothesis pytest pytest-xdist
	PYTHONPATH=engine $(OLDEST)/bin/python -m pytest tests/native/test_target.py
	rm -rf $(OLDEST)/engine $(OLDEST)/data
	cp -R engine $(OLDEST)/engine
	rm $(OLDEST)/$(CORE)
	ln -s "$(CURDIR)/data" $(OLDEST)/data
	export PYTHONPATH=$(OLDEST)/engine && $(call COMPILE,$(OLDEST)/bin/python)
	PYTHONPATH=$(OLDEST)/engine $(OLDEST)/bin/python -m shengyun -o $(OLDEST)/a.wav "$(CHECKED_TEXT)"
	$(BIN)/speak -o $(OLDEST)/b.wav "$(CHECKED_TEXT)"
	cmp $(OLDEST)/a.wav $(OLDEST)/b.wav

fuzz: export SHENGYUN_BOUNDS_CHECK := 1
fuzz: install
	$(call COMPILE,$(BIN)/python)
	for kind in text lexicon pack language; do \
		$(TOOL) tools.evaluate.fuzz $$kind $(ROUNDS) $(SEED) >fuzz.log || { tail -1 fuzz.log; exit 1; }; \
	done

reference: install
	$(TOOL) tools.evaluate.reference_audio

lint: install .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# With RENEW=1, the counts are recorded, and not checked.
instructions: .venv/zig $(SMALL)
	$(TOOL) tools.release.library.build x86_64 cortex-m33
	$(TOOL) tools.evaluate.instructions $(if $(RENEW),--renew)

# An ordinary install, by a pip whose wrapper for commands does not import `re`.
bench: instructions
	$(PYTHON) -m venv $(CACHE)/bench
	$(CACHE)/bench/bin/python -m pip install --quiet 'pip>=25.2'
	$(CACHE)/bench/bin/python -m pip install --quiet --force-reinstall --no-deps . chardet av
	env -u PYTHONDONTWRITEBYTECODE $(CACHE)/bench/bin/python -m tools.evaluate.benchmark

.venv/zig: tools/release/library/requirements.txt | install
	$(PIP) -r $<
	touch $@

build/small.language: $(LANGUAGE) $(wildcard voicebuilder/shengyun_builder/shrink/language/*.py) | install
	mkdir -p build
	$(BIN)/voicebuilder shrink-language -o $@ --max-size 1.41MB >/dev/null

build/small.voice: data/default.voice $(wildcard voicebuilder/shengyun_builder/shrink/*.py) | install
	mkdir -p build
	$(BIN)/voicebuilder shrink $< -o $@ --max-size 2.2MB >/dev/null

# MACHINES names the targets, if not all are wanted.
library: .venv/zig $(SMALL)
	$(TOOL) tools.release.library.build $(MACHINES)

check-library: library
	$(TOOL) tools.release.library.check $(CACHE)/library $(MACHINES) --texts $(TEXTS)

# With PROMPTS or FLASH, the language and the voice are cut to fit. With SAY, it is run under qemu.
firmware: export SPOKEN := $(value SAY)
firmware: .venv/zig $(if $(PROMPTS)$(FLASH),install,$(SMALL))
	$(TOOL) tools.release.library.build $(CHIP)
	$(TOOL) tools.release.library.firmware $(CHIP) --say="$$SPOKEN" \
		$(if $(PROMPTS),--prompts="$(PROMPTS)") $(if $(FLASH),--flash="$(FLASH)") \
		$(call GIVEN,LANGUAGE_FILE,language) $(call GIVEN,VOICE,voice)
unexport SAY

# CHIP may also be a Linux machine, such as x86_64.
module: .venv/zig $(SMALL)
	$(TOOL) tools.release.library.build $(CHIP)
	$(TOOL) tools.release.speech_module.build $(CHIP) "$(LANGUAGE_FILE)" "$(VOICE)" \
		--protocol "$(PROTOCOL)" --big5 "$(BIG5)" --loud "$(LOUD)"

demo: .venv/zig
	$(TOOL) tools.release.library.build web
	$(BIN)/python -m http.server --bind 127.0.0.1 --directory dist/web $(PORT)

wheels: .venv/zig
	$(TOOL) tools.release.wheels.build

check-wheels: wheels
	$(TOOL) tools.release.wheels.check $(CACHE)/wheels

voice: install .venv/dev
	$(PIP) -r tools/data/voices/requirements.txt
	$(RENDER) female $(CACHE)/kokoro $(CACHE)/female
	$(RENDER) male $(CACHE)/kokoro $(CACHE)/male
	$(call BUILD,default,female,gsm,6MB)
	$(call BUILD,female,female,opus,5MB)
	$(call BUILD,male,male,opus,4MB)
	$(BIN)/voicebuilder shrink male --gsm --max-size 3MB -o data/library/male-gsm.voice

samples: install
	$(BIN)/speak -o docs/samples/everyday.mp3 "今天天气很好，我们一起去公园散步吧。"
	$(BIN)/speak -o docs/samples/device.mp3 "您的验证码是738205，本次消费36.5元。"
	$(BIN)/speak -o docs/samples/question.mp3 "前方路口有点儿堵，要换一条路吗？"
	$(BIN)/speak -o docs/samples/mixed.mp3 "请打开Bluetooth，然后在Settings里选择你的耳机。"
	$(BIN)/speak -o docs/samples/english.mp3 "Your battery is low. Please connect the charger."
	$(BIN)/speak -v female -o docs/samples/female.mp3 "今天天气很好，我们一起去公园散步吧。"
	$(BIN)/speak -v male -o docs/samples/male.mp3 "今天天气很好，我们一起去公园散步吧。"

lexicon: install
	$(PIP) -r tools/data/lexicon/requirements.txt
	$(TOOL) tools.data.lexicon.build
	$(TOOL) tools.data.language.build

# CPP names the file of CPP's dev set. The last step shows what the training changed.
polyphones: lexicon .venv/dev
	$(PIP) -r tools/data/lexicon/teacher-requirements.txt
	$(TOOL) tools.data.lexicon.corpus $(CORPUS) --cpp "$(CPP)"
	$(TOOL) tools.data.lexicon.build --cpp "$(CPP)"
	$(TOOL) tools.data.lexicon.verse $(CORPUS)/poems.txt $(CORPUS)/prose.txt "$(CPP)"
	$(TOOL) tools.data.lexicon.teacher "$(CPP)" $(CACHE)/labels.tsv $(TAUGHT)
	$(TOOL) tools.data.lexicon.review $(CACHE)/labels.tsv --record $(CACHE)/before.tsv
	$(TOOL) tools.data.lexicon.teach "$(CPP)" $(CACHE)/labels.tsv
	$(TOOL) tools.data.lexicon.build
	$(TOOL) tools.data.language.build
	$(TOOL) tools.data.lexicon.review $(CACHE)/before.tsv

# DATA names the folder of the Wikipedia homograph data.
homographs: install .venv/dev
	$(PIP) -r tools/data/english/requirements.txt
	$(TOOL) tools.data.english.homographs "$(DATA)" $(CACHE)/held-out-homographs.tsv
	$(TOOL) tools.data.language.build

english: install
	$(PIP) -r tools/data/english/requirements.txt
	$(TOOL) tools.data.english.build
	$(TOOL) tools.data.language.build

phrasing: install .venv/dev
	$(PIP) -r tools/data/lexicon/requirements.txt -r tools/data/lexicon/teacher-requirements.txt
	$(TOOL) tools.data.lexicon.corpus $(CORPUS)
	$(TOOL) tools.train.phrasing.teacher $(CORPUS)/prose.txt $(CACHE)/phrases.txt
	$(TOOL) tools.train.phrasing.train $(CACHE)/phrases.txt
	$(TOOL) tools.data.language.build

# TABLES names further files of texts and their readings.
grammar: install .venv/dev
	$(TOOL) tools.data.grammar.train $(TABLES)
	$(TOOL) tools.data.language.build
