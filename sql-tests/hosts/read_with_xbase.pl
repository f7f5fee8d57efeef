# usage: read_with_xbase.pl TABLE INDEX [TAG]. Prints the records' numbers in the index's order.
use strict;
use warnings;
use XBase;

my ($path, @index) = @ARGV;
my $table = XBase->new($path) or die XBase->errstr;
my $cursor = $table->prepare_select_with_index(@index > 1 ? \@index : $index[0]) or die $table->errstr;
print $cursor->last_fetched + 1, "\n" while $cursor->fetch;
