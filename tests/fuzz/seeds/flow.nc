#1=2 #<a>=[1+SIN[3]**2]
o1 sub
G0 X#1 Y#<_x>
o1 endsub [1]
o2 while [#1 LT 5]
#1=[#1+1]
o3 if [#1 EQ 4]
o2 break
o3 else
o1 call [#1]
o3 endif
o2 endwhile
o4 repeat [2]
M98 P7
o4 endrepeat
M97 P9
M2
N9 M99
O7
M99
