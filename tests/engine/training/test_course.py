"""Every bundled lesson passes with its model answers and fails with wrong ones, and every demo plays."""

import re

import pytest

from ladderlab.engine.model.clock import HOUR
from ladderlab.engine.rulebooks.catalogue import CATALOGUE
from ladderlab.engine.training.checking import first_problem, transcript
from ladderlab.engine.training.glossary import glossary, mentions
from ladderlab.engine.training.guide import Guide, Step
from ladderlab.engine.training.library import bundled, find
from ladderlab.engine.training.stage import Overrule

LESSONS, DEMOS = bundled("lesson"), bundled("demo")


def each(scripts):
    return pytest.mark.parametrize("lesson", scripts, ids=lambda lesson: lesson.name)


def answer(guide, right):
    """As a learner does: orders go through the session, with no ids."""
    challenge = guide.challenge
    if not challenge.is_task:
        guide.choose(challenge.right if right else (challenge.right + 1) % len(challenge.options))
        return
    for line in challenge.answer if right else challenge.mistake:
        guide.session.execute(re.sub(r"^\w+: ", "", line.text))
        guide.watch()


def test_the_course_is_as_long_as_promised():
    assert len(LESSONS) >= 20 and len(DEMOS) >= 5


@each([*LESSONS, *DEMOS])
def test_it_passes_its_check(lesson):
    assert first_problem(lesson) is None
    assert lesson.about


@each(LESSONS)
def test_it_asks_and_sets_a_task_with_hints(lesson):
    challenges = [page.challenge for page in lesson.pages if page.challenge]
    assert {challenge.is_task for challenge in challenges} == {True, False}
    assert all(challenge.hints for challenge in challenges)
    assert all(claim.fact for challenge in challenges for claim in challenge.claims)


@each(LESSONS)
def test_a_wrong_answer_gets_a_hint_then_the_engines_reason_and_the_right_one_passes(lesson):
    guide = Guide(lesson)
    while guide.step is not Step.FINISHED:
        if guide.step is Step.ANSWERING:
            before = guide.session.log.serial
            answer(guide, right=False)
            if not guide.challenge.is_task:
                assert guide.step is Step.ANSWERING and guide.verdict is None
                assert guide.slip is not None and guide.hints[guide.number] == 1
                assert guide.session.log.serial == before
                answer(guide, right=False)
            assert guide.step is Step.WRONG and (guide.verdict.reasons or guide.verdict.standing)
            guide.forward()
            answer(guide, right=True)
            assert guide.step is Step.RIGHT
        assert guide.forward()
    result = guide.result(lesson.name)
    assert result.passed and result.first_time == 0


@each([*LESSONS, *DEMOS])
def test_a_task_names_the_keys_that_begin_and_send_its_order(lesson):
    for page in lesson.pages:
        for line in page.challenge.answer if page.challenge else ():
            verb = re.sub(r"^\w+: ", "", line.text).split()[0]
            keys = {"buy": "b enter", "sell": "s enter", "short": "S enter", "cancel": "c", "replace": "+"}
            assert set(keys[verb].split()) <= set(re.findall("`(.+?)`", page.text)), page.text


def test_a_lesson_whose_answer_was_shown_is_not_passed():
    guide = Guide(LESSONS[0])
    while guide.step is not Step.FINISHED:
        if not guide.forward():
            guide.show_answer()
    assert not guide.result("").passed


def test_the_eventful_day_has_all_its_events_in_turn():
    events, problems = transcript(find("demo", "eventful-day"), Overrule())
    assert problems == [] and (events[0].time, events[-1].time) == (6 * HOUR, 20 * HOUR)
    topics = iter(event.reason.topic for event in events)
    assert all(topic in topics for topic in ("opening", "limit-state", "pause", "reopening", "short-trigger"))


def test_terms_link_once_and_lead_to_rules():
    linked = [words for words, term in mentions("A Post Only bid, and another bid, forbidden.") if term]
    assert linked == ["Post Only", "bid"]
    assert {term.rule for term in glossary()} - {""} <= set(CATALOGUE)
