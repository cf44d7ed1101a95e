// #speaker:Maren names who talks, and #bubble:boat makes a line a speech bubble. #input:name has the player type a variable.
// A tag such as #scene:blaze is passed on to the page's three.js scene.
VAR wood = 1
VAR name = ""

The last boat is still out, and the beacon has burnt down to embers. #scene:embers
Who is that on the path? #speaker:Maren #input:name
Ahoy! Show a light! #bubble:boat
One log left, {name}. It is the beacon or our stove tonight, and you are carrying it. #speaker:Maren
* [Put it on the beacon.]
  ~ wood = 0
  The log catches. Far out in the dark, a lantern swings towards you. #scene:blaze
* [Keep it for the stove.]
  The embers dim. Somewhere beyond the reef, a horn is calling. #scene:dark
  They cannot see the rocks. Will you not think again? #speaker:Maren
  * * [Throw it on, quickly!]
      ~ wood = 0
      Sparks fly up, and the horn answers twice. #scene:blaze
  * * [Go inside.]
-
{ wood == 0:
  Seven aboard, and seven ashore. We shall be cold, and glad of it. #speaker:Maren #scene:home
- else:
  The stove is warm. Neither of you sleeps.
}
-> END
