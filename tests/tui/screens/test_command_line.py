from textual import events

from support.workstation import QUOTED, workstation


async def test_keys_that_arrive_together_after_the_colon_are_all_typed():
    async with workstation(QUOTED) as desk:
        await desk.keys(*":buy 100 @19.99", "enter")
        assert desk.order().qty == 100


async def test_a_bad_line_stays_to_be_mended():
    async with workstation(QUOTED) as desk:
        await desk.keys(*":buy 100 @19.99 post-onyl", "enter")
        assert "did you mean 'post-only'" in desk.text()
        await desk.keys("backspace", "backspace", *"ly", "enter")
        assert desk.order().terms.post_only and not desk.dialog


async def test_completion_and_history():
    async with workstation(QUOTED, "Alpha: buy 100 @19.99") as desk:
        await desk.keys(*":canc", "tab", *"Alp", "tab", "enter")
        assert desk.order("Alpha").status == "cancelled"
        await desk.keys(":", "up")
        assert ": cancel Alpha" in desk.text()
        await desk.keys("down", *"sh", "tab", "tab", "tab")
        assert desk.dialog.entry.value == "short-exempt"


async def test_a_pasted_script_shows_its_bad_line_and_loses_none():
    async with workstation() as desk:
        desk.app.post_message(events.Paste("A: buy 100 @10\nB: buy 100 @9 hiden\nC: buy 100 @8\n"))
        await desk.settle()
        await desk.keys("enter")
        assert "line 2 of 3" in desk.text() and desk.orders() == []
        await desk.keys("ctrl+w", *"hidden", "enter", ".", ".", ".")
        assert [order.id for order in desk.orders()] == ["A", "B", "C"]
