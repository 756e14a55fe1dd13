# Answers calls with Perl's Term::Cap. In: JSON [{ term, entry, ospeed, calls: [[method, ...arguments]] }].
# Out: JSON with the list of results for each.
use strict;
use JSON::PP;
use Term::Cap;

my $json = JSON::PP->new->ascii;
my @answers;
for my $job (@{ $json->decode(do { local $/; <STDIN> }) }) {
    local $ENV{TERMCAP} = $job->{entry};
    my $terminal = Term::Cap->Tgetent({ TERM => $job->{term}, OSPEED => $job->{ospeed} });
    push @answers, [map { my ($method, @arguments) = @$_; scalar $terminal->${ \ucfirst $method }(@arguments) } @{ $job->{calls} }];
}
print $json->encode(\@answers);
