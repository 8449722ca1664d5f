# Entered last group first. S and T take the rulebook's default re-pricing.
quote NYSE 500@10.00 500@10.02
P: buy 100 @10.05 peg primary
A: buy 100 @10.02 book-only adjust
S: buy 100 @10.02 book-only
B: buy 100 @10.03 book-only adjust
T: buy 100 @10.03 book-only
I: buy 100 @10.02 iso
expect queue buy 10.02 I S T A B P
