"""Makes the tables of `core/formats/language/grammar.py`."""

from shengyun.core.formats.language import grammar
from shengyun.core.formats.language.grammar import (
    CUE_WEIGHT_SCALE,
    STAGES,
    Cue,
    Hook,
    Proposal,
    Step,
)
from tools.data.grammar import outline
from tools.data.grammar.compiler import Compiler
from tools.data.grammar.source import Rule, read_rules
from tools.data.grammar.syntax import GrammarError

_MAX_STEPS = 1 << 16


def proposals_of(rules: dict[str, Rule]) -> list[Rule]:
    return [rule for rule in rules.values() if rule.kind in STAGES]


def _proposal(rule: Rule, compiler: Compiler, cues: list[Cue]) -> Proposal:
    """Adds its cues to `cues`."""
    if len(rule.cues) > grammar.MAX_CUES:
        raise GrammarError(f"it has more than {grammar.MAX_CUES} cues")
    made = Proposal(pattern=compiler.entry(rule), first_cue=len(cues), cue_count=len(rule.cues))
    made.stage, made.weight = STAGES.index(rule.kind), round(rule.weight * CUE_WEIGHT_SCALE)
    for first in outline.beginnings(outline.body(rule), compiler.rules)[0]:
        if isinstance(first, str):
            made.first_codes |= 1 << ord(first) % 31
        else:
            made.first_classes |= first
    for cue in rule.cues:
        if not outline.is_check(cue.test, compiler.rules):
            raise GrammarError(f"the cue `{cue.text}` has a part with no subject (_)")
        cues.append(Cue(compiler.test(cue.test), round(cue.weight * CUE_WEIGHT_SCALE)))
    return made


def tables(rules: dict[str, Rule] | None = None) -> dict[str, bytes]:
    rules = read_rules() if rules is None else rules
    compiler, proposals = Compiler(rules), []
    cues: list[Cue] = []
    for rule in proposals_of(rules):
        try:
            proposals.append(_proposal(rule, compiler, cues))
        except GrammarError as error:
            raise GrammarError(f"{rule.place}: {error}") from None
    hooks = [
        Hook(grammar.hook_hash(r.name), compiler.entry(r))
        for r in rules.values()
        if r.kind == "hook"
    ]
    compiler.finish()
    if len(compiler.steps) > _MAX_STEPS:
        raise GrammarError("the patterns are too long")
    notes = [rule.name for rule in proposals_of(rules)]
    notes += [cue.text for rule in proposals_of(rules) for cue in rule.cues]
    return {
        "steps": b"".join(bytes(Step(*step)) for step in compiler.steps),
        "letters": compiler.words.pack(),
        "proposals": b"".join(map(bytes, proposals)),
        "cues": b"".join(map(bytes, cues)),
        "hooks": b"".join(map(bytes, hooks)),
        "notes": "\n".join(notes).encode(),
    }
