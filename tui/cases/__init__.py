"""Cases on the screen: a player's pane, the instructor's console, and the debrief."""
