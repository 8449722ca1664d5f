"""News: a headline for everyone, or a word to one trader."""

from ladderlab.engine.model.events import Event, Kind, Reason

NEWS = Reason("news", Kind.NOTE, "", "News: {text}")
PRIVATE_NEWS = Reason("private-news", Kind.NOTE, "", "News for {trader} alone: {text}")


def news_event(time: int, symbol: str, text: str, trader: str = "") -> Event:
    return Event(
        time, PRIVATE_NEWS if trader else NEWS, "", symbol, "", trader, {"text": text, "trader": trader}
    )


def is_news(event: Event) -> bool:
    return event.reason.code in (NEWS.code, PRIVATE_NEWS.code)
