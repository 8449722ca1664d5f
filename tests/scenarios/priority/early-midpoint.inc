# Entered last class first.
quote NYSE 500@10.00 500@10.04
D: buy 100 @10.00 discretion 10.02
P: buy 100 @10.05 peg market offset -0.02
H: buy 100 @10.02 hidden
M: buy 100 @10.05 peg mid
X: sell 400 @10.02 ioc by SELLER
expect trade M X 100@10.02
expect trade H X 100@10.02
expect trade P X 100@10.02
expect trade D X 100@10.02
