"""Plays a lesson or a demo with no learner: its model answers must pass, and its wrong ones fail."""

from contextlib import closing

from ladderlab.engine.desk.history import Problem
from ladderlab.engine.model.events import Event
from ladderlab.engine.script.actions import Say
from ladderlab.engine.script.statements import Statement
from ladderlab.engine.training.lesson import Challenge, Lesson, Page
from ladderlab.engine.training.stage import Overrule, Stage, staged


def first_problem(lesson: Lesson, overrule: Overrule | None = None) -> Problem | None:
    overrule = overrule or Overrule()
    stage = Stage(overrule)
    try:
        for number, page in enumerate(lesson.pages):
            stage.play(page.before)
            problem = _pointing(stage, page, page.view.order)
            if page.challenge and not problem:
                problem = stage.model(page.challenge).failure or _pointing(
                    stage, page, page.challenge.view.order
                )
                problem = problem or _passing_wrongly(lesson, number, page.challenge, overrule)
            if stage.problems or problem:
                return stage.problems[0] if stage.problems else problem
        stage.play(lesson.ending)
        return next(iter(stage.problems), None)
    finally:
        stage.session.close()


def transcript(lesson: Lesson, overrule: Overrule) -> tuple[list[Event], list[Problem]]:
    """The events of playing it with the model answers, with the narration as notes."""
    events: list[Event] = []
    stage = Stage(overrule, events)
    for page in lesson.pages:
        stage.play([*page.before, page.source._replace(action=Say(page.text), relative=False)])
        if page.challenge:
            stage.model(page.challenge)
            stage.play([page.source._replace(action=Say(page.challenge.explanation), relative=False)])
    stage.play(lesson.ending)
    stage.session.close()
    return events, stage.problems


def _pointing(stage: Stage, page: Page, order: str) -> Problem | None:
    unknown = order and not stage.session.knows(order)
    return _at(page.source, f"expected an order {order} to point at, got none") if unknown else None


def _passing_wrongly(lesson: Lesson, number: int, challenge: Challenge, overrule: Overrule) -> Problem | None:
    for option, line in enumerate(challenge.options):
        stage = staged(lesson, number, overrule)
        with closing(stage.session):
            if option != challenge.right and stage.choose(challenge, option).right:
                return _at(line, "expected this answer to be wrong, got an outcome that bears it out")
    if challenge.mistake:
        stage = staged(lesson, number, overrule)
        with closing(stage.session):
            if stage.attempt(challenge, challenge.mistake).right:
                return _at(challenge.mistake[0], "expected this mistake to miss a goal, got every goal met")
    return None


def _at(statement: Statement, cause: str) -> Problem:
    return Problem(cause, statement.file, statement.line)
