from collections import Counter

import pytest

from ladderlab.engine.training.library import bundled
from ladderlab.engine.training.practice.drills import TOPICS, Drill, pose, topics_taken
from ladderlab.engine.training.results import LessonResult, Record, Tally


@pytest.mark.parametrize("topic", TOPICS.values(), ids=TOPICS)
def test_a_topic_gives_varied_questions_with_one_right_answer(topic):
    questions = [pose(topic, str(seed)) for seed in range(24)]
    for question in questions:
        texts = [answer.text for answer in question.answers]
        assert len(set(texts)) == len(texts) >= 2 and sum(answer.right for answer in question.answers) == 1
        assert question.session(answered=True).exchange.knows("A")
        assert all(step.line or step.words for step in question.next) and question.rule.key
    assert len({question.right.text for question in questions}) > 2
    assert len({question.answers.index(question.right) for question in questions}) > 1


def test_the_answer_is_the_engines(monkeypatch):
    topic = TOPICS["Display-Price Sliding"]
    before = [pose(topic, str(seed)).right.text for seed in range(12)]
    monkeypatch.setattr(
        "ladderlab.engine.exchange.pricing.limit_orders.step",
        lambda price, sign, tick: price + 2 * sign * tick,
    )
    assert [pose(topic, str(seed)).right.text for seed in range(12)] != before


def test_a_seed_fixes_the_questions():
    first, second = (Drill(5, {}) for _ in range(2))
    assert [first.ask() for _ in range(6)] == [second.ask() for _ in range(6)]


def test_a_missed_topic_comes_up_more_and_a_mastered_one_less():
    drill = Drill(1, {"MDO": Tally(3, 0, 0), "Stops": Tally(6, 6, 6)})
    counts = Counter(drill.ask().topic.name for _ in range(200))
    assert counts.most_common(1)[0][0] == "MDO" and counts["MDO"] > 5 * counts["Stops"]


def test_a_mixed_drill_keeps_to_the_lessons_taken():
    record = Record("Ann")
    assert [topic.name for topic in topics_taken(record)] == ["Limit and market orders"]
    record.lessons += [LessonResult(name, "", 1, 1, 0, 0) for name in ("priority", "spread", "iso")]
    drill = Drill(1, {}, topics_taken(record))
    assert {drill.ask().topic.name for _ in range(6)} == {"Priority", "ISO"}
    assert {topic.lesson for topic in TOPICS.values()} - {""} <= {each.name for each in bundled("lesson")}


def test_a_newcomer_meets_no_instruction_of_a_later_lesson_unless_they_ask():
    def told(taken):
        drill = Drill(1, {}, topics_taken(Record("Ann")), taken)
        questions = [drill.ask() for _ in range(20)]
        steps = [step.words for each in questions for step in (*each.earlier, *each.next)]
        words = " ".join(steps + [answer.condition for each in questions for answer in each.answers])
        return {name for name in ("IOC", "FOK", "at market") if name in words}

    assert told(set()) == set()
    assert told({"time-in-force"}) == {"IOC", "FOK"}
    assert told(None) == {"IOC", "FOK", "at market"}


def test_other_traders_have_names():
    session = pose(TOPICS["Limit and market orders"], "1").session()
    assert [session.exchange.order(id).trader for id in "XY"] == ["Xena", "Yuri"]


def test_a_wrong_answer_gets_a_hint_and_a_second_try_that_does_not_count():
    drill = Drill(1, {}, [TOPICS["Reserve"]])
    question = drill.ask()
    wrong = next(answer for answer in question.answers if not answer.right)
    assert drill.mark(question, wrong).endswith(question.topic.hint)
    assert drill.mark(question, question.right) == ""
    assert drill.tallies["Reserve"] == Tally(1, 0, 0)
