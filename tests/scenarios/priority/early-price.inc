# Entered last class first.
quote NYSE 500@10.00 500@10.10
U: buy 100 @10.05 peg supplemental
D: buy 100 @9.99 discretion 10.00
R: buy 200 @10.00 floor 100
P: buy 100 @10.05 peg primary hidden
H: buy 100 @10.00 hidden
L: buy 100 @10.00
X: sell 700 @10.00 by SELLER
expect trade R X 100@10.00
expect trade L X 100@10.00
expect trade H X 100@10.00
expect trade P X 100@10.00
expect trade R X 100@10.00
expect trade D X 100@10.00
expect trade U X 100@10.00
